// What each kind of transform does to e^{imθ}, by definition.
#pragma once

#include <array>
#include <csie/transform.hpp>

namespace csie {

inline constexpr std::array all_kinds{Kind::hilbert, Kind::cauchy, Kind::complex_hilbert,
                                      Kind::analytic};

inline Complex symbol(Kind kind, std::ptrdiff_t m) {
  const double side = m >= 0 ? 1 : -1;
  const double sign = m == 0 ? 0 : side;
  if (kind == Kind::hilbert) return {0, sign};
  if (kind == Kind::cauchy) return side;
  return kind == Kind::analytic ? Complex(1 + sign) : Complex(0, side);
}

}  // namespace csie
