// A point of [0, 1] by its distances from both ends, so that it keeps its digits near either.
#pragma once

#include <complex>

namespace csie::quadrature {

using Real = long double;
using WideComplex = std::complex<Real>;

struct Abscissa {
  Real from_lo = 0;
  Real from_hi = 1;

  static constexpr Abscissa at(Real x) { return {x, 1 - x}; }
  /// The point at a distance from the end 0 (lo) or 1 (hi).
  static constexpr Abscissa near_end(std::size_t end, Real distance) {
    return end == 0 ? Abscissa{distance, 1 - distance} : Abscissa{1 - distance, distance};
  }

  [[nodiscard]] Real from(std::size_t end) const { return end == 0 ? from_lo : from_hi; }
  [[nodiscard]] std::size_t nearer_end() const { return from_lo <= from_hi ? 0 : 1; }
  /// The same point of [-1, 1].
  [[nodiscard]] double centred() const { return static_cast<double>(from_lo - from_hi); }

  Abscissa operator+(Real step) const { return {from_lo + step, from_hi - step}; }
  Real operator-(const Abscissa& other) const {
    return from_lo + other.from_lo <= 1 ? from_lo - other.from_lo : other.from_hi - from_hi;
  }
  bool operator<(const Abscissa& other) const { return *this - other < 0; }
  bool operator==(const Abscissa& other) const { return *this - other == 0; }
};

/// A part of [0, 1].
struct Range {
  Abscissa lo{0, 1};
  Abscissa hi{1, 0};

  [[nodiscard]] Real width() const { return hi - lo; }
  [[nodiscard]] bool touches(std::size_t end) const {
    return (end == 0 ? lo.from_lo : hi.from_hi) == 0;
  }
  /// The point that is at x within this part, and the reverse.
  [[nodiscard]] Abscissa outer(const Abscissa& x) const {
    const Real size = width();
    return {lo.from_lo + size * x.from_lo, hi.from_hi + size * x.from_hi};
  }
  [[nodiscard]] Abscissa inner(const Abscissa& x) const {
    const Real size = width();
    return {(x - lo) / size, (hi - x) / size};
  }
  [[nodiscard]] Abscissa middle() const { return outer(Abscissa::at(0.5L)); }
};

}  // namespace csie::quadrature
