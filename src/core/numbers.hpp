// Constants and small arithmetic that every layer uses.
#pragma once

#include <cmath>
#include <csie/types.hpp>
#include <limits>
#include <numbers>

namespace csie {

inline constexpr double pi = std::numbers::pi;
inline constexpr double two_pi = 2 * pi;
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr Complex imaginary_unit{0, 1};

inline bool is_finite(Complex z) { return std::isfinite(z.real()) && std::isfinite(z.imag()); }

/// The same angle in (-π, π]. sin and cos reduce exactly, which a remainder by a rounded 2π does
/// not.
inline double principal_angle(double angle) {
  if (angle > -pi && angle <= pi) return angle;
  const double reduced = std::atan2(std::sin(angle), std::cos(angle));
  return reduced <= -pi ? pi : reduced;
}

}  // namespace csie
