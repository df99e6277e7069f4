// What a Shape holds.
#pragma once

#include <csie/shape.hpp>

namespace csie::detail {

struct ShapeData {
  enum class Kind { unit_circle, curve, interval, segments, arc, ray };

  static const ShapeData& of(const Shape& shape) { return *shape.data_; }

  Kind kind = Kind::unit_circle;
  /// The range of theta, or of t on an interval. A ray has its angle in both.
  double lo = 0;
  double hi = 0;
  Function z{};
  /// The points of segments, or the start of a ray.
  std::vector<Complex> points{};
};

}  // namespace csie::detail
