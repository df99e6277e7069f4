// One function of a panel's family, x^α Σ c_j T_j(2x - 1) on [0, 1] with a real α in (-1, 1), and
// its Cauchy integral ∫ f(x)/(x - z) dx at any z.
//
// On the panel and beside it, Clenshaw's algorithm sums the recurrence of panel_cauchy.hpp in O(n).
// Further away that would be unstable, and Gauss's rule for x^α is exact to rounding.
#pragma once

#include "core/array.hpp"
#include "quadrature/gauss.hpp"

namespace csie::quadrature {

class PanelSeries {
 public:
  static constexpr std::size_t most_terms = 32;

  struct Integral {
    Complex value{};
    /// About ∫ |f(x)/(x - z)| dx
    double size = 0;
    /// Its error is at most about this many times that of the polynomial.
    double gain = 0;
    /// The same if the exponent is no more certain than the polynomial.
    double gain_with_exponent = 0;
    /// What the recurrence adds to the usual rounding off the panel.
    double rounding = 0;
  };

  PanelSeries(double exponent, Array coefficients);

  [[nodiscard]] double exponent() const { return exponent_; }
  [[nodiscard]] View coefficients() const { return coefficients_; }
  [[nodiscard]] Complex operator()(double x) const;

  /// Σ masses_i g(nodes_i) = ∫ f g dx for a smooth g.
  [[nodiscard]] std::span<const double> nodes() const;
  [[nodiscard]] Complex mass(std::size_t i) const {
    return {masses_[i], masses_[i + nodes().size()]};
  }

  /// At z = from_lo = 1 - from_hi, as a principal value if it is real. At an end the logarithm is
  /// taken of `zero` instead of the distance 0.
  template <class Number>
  [[nodiscard]] Integral cauchy(Number from_lo, Number from_hi, double zero) const;

 private:
  struct Tables;

  [[nodiscard]] Integral by_gauss(double z) const;
  [[nodiscard]] Integral by_gauss(Complex z) const;

  double exponent_;
  Array coefficients_;
  std::shared_ptr<const Tables> tables_;
  /// The real parts, then the imaginary ones.
  std::vector<double> masses_;
  double total_mass_ = 0;
  /// Σ |c_j| ρ^j, on the largest Bernstein ellipse in which the recurrence is used.
  double growth_ = 0;
};

}  // namespace csie::quadrature
