// The polynomials p_m that are orthonormal for the weight (1 - x)^α (1 + x)^β on [-1, 1], and their
// Gauss rule. Recurrences run in long double, since near the ends they lose up to m² roundings.
#pragma once

#include "core/array.hpp"
#include "core/vectors.hpp"

namespace csie::quadrature {

class Jacobi {
 public:
  using Real = long double;

  /// x p_m = b(m + 1) p_{m+1} + a(m) p_m + b(m) p_{m-1}, with b(0) = 0.
  struct Step {
    Real a;
    Real b;
  };
  struct Rule {
    std::vector<Real> nodes;  ///< descending
    std::vector<Real> weights;
  };

  /// Each exponent is in (-1, 1).
  Jacobi(double alpha, double beta);

  [[nodiscard]] double alpha() const { return alpha_; }
  [[nodiscard]] double beta() const { return beta_; }
  /// The integral of the weight.
  [[nodiscard]] Real mass() const { return mass_; }
  [[nodiscard]] Step step(std::size_t m) const;

  /// p_m(x_j) for m < count, one point a row.
  [[nodiscard]] std::vector<double> table(std::span<const Real> x, std::size_t count) const;
  /// Σ coefficients_m p_m(x_j)
  [[nodiscard]] Array sum(View coefficients, std::span<const Real> x) const;
  /// The coefficients of the polynomial Σ chebyshev_m T_m, in O(m²).
  [[nodiscard]] Array from_chebyshev(View chebyshev) const;
  /// The n-point Gauss rule, in O(n²).
  [[nodiscard]] Rule gauss(std::size_t n) const;

 private:
  double alpha_;
  double beta_;
  Real mass_;
};

}  // namespace csie::quadrature
