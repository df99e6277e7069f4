// One piece of a contour as a chain of smooth arcs.
#pragma once

#include "contour/arc.hpp"
#include "contour/shape.hpp"

namespace csie::contour {

struct PieceArcs {
  /// The name that messages give it, such as "contour[2]".
  std::string key;
  std::vector<Arc> arcs;
  /// The circle or a `curve`. Its last arc runs smoothly into its first, and joins no other piece.
  bool is_loop = false;
  /// Whether the start of each arc is a vertex. It is not where a loop closes, or where the real
  /// line is halved, unless the data make it one.
  std::vector<bool> starts_at_vertex{};

  [[nodiscard]] double length() const;
  /// Splits each arc at its cuts, which become vertices.
  void split(const std::vector<std::vector<Arc::Cut>>& cuts);
};

/// Throws InputError for a shape that has no length, is not finite, or is not smooth or closed
/// where it must be. Those of a lone piece have the key of its kind, such as "interval".
PieceArcs arcs_of(const detail::ShapeData& shape, const std::string& key, bool is_alone);

/// Such as "0.5 + 2i". Parts that are negligible beside `size` are left out.
std::string position_text(Complex t, double size = 0);

}  // namespace csie::contour
