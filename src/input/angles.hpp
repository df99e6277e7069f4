// Whether a column of angles, as rounded as a file has them, is one period in equal steps.
#pragma once

#include <optional>
#include <span>
#include <string>

namespace csie::input {

struct Spacing {
  /// In radians.
  double first_angle = 0;
  bool in_degrees = false;
  bool descending = false;
  /// Whether the last angle lies a period from the first.
  bool closed = false;
};

/// The angles may be in radians or degrees, rise or fall, and wrap round as those in (-π, π] do.
std::optional<Spacing> find_spacing(std::span<const double> angles);

/// Whether a column rises or falls nearly throughout, as angles do and values over a period do not.
bool runs_one_way(std::span<const double> column);

struct SpacingFault {
  std::size_t row = 0;
  std::string cause{};
};

/// For at least two angles that have no Spacing.
SpacingFault explain_spacing(std::span<const double> angles);

}  // namespace csie::input
