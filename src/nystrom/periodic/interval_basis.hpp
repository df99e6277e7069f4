// u = (1 - x)^α (1 + x)^β Σ u_m p_m(x) on an interval, which x in [-1, 1] runs over from lo to hi.
#pragma once

#include "nystrom/periodic/basis.hpp"
#include "quadrature/jacobi.hpp"

namespace csie::nystrom::periodic {

class IntervalBasis final : public Basis {
 public:
  using Real = quadrature::Jacobi::Real;

  /// A series has at most this many terms, since making one costs their number squared.
  static constexpr std::size_t most_terms = 8192;

  IntervalBasis(double lo, double hi, const quadrature::Jacobi& family)
      : lo_(lo), hi_(hi), family_(family) {}

  [[nodiscard]] const quadrature::Jacobi& family() const { return family_; }
  [[nodiscard]] double half_length() const { return (hi_ - lo_) / 2; }
  [[nodiscard]] std::vector<double> points_at(std::span<const Real> x) const;
  /// About the largest value of the smooth part that the dominant operator takes to T_m.
  [[nodiscard]] double growth(std::size_t m) const;
  /// About the largest modulus of a series that may be noise, with each term at its own growth.
  [[nodiscard]] double height(View u) const;

  [[nodiscard]] Sites sites(std::span<const double> points) const override;
  [[nodiscard]] std::vector<double> survey(std::size_t count) const override;
  [[nodiscard]] double point_at(double angle) const override;
  [[nodiscard]] std::string name(double point) const override;
  /// f at x = cos θ, whose Fourier series is the Chebyshev series of f.
  [[nodiscard]] Function pull_back(const Function& f) const override;

  void add(Complex factor, View from, Slice to) const override;
  [[nodiscard]] std::vector<double> decay(View u) const override;
  [[nodiscard]] Array weigh(View u, std::size_t size) const override;

  [[nodiscard]] Array smooth_part(View u, std::span<const double> points) const override;
  [[nodiscard]] double largest(View u) const override;
  [[nodiscard]] double end_factor(double point, const std::string& key) const override;
  [[nodiscard]] std::optional<std::array<double, 2>> end_exponents() const override;
  [[nodiscard]] std::array<Complex, 2> end_coefficients(View u) const override;

  [[nodiscard]] Functional integral(const Function& weight, const std::string& key,
                                    const Options& options) const override;
  [[nodiscard]] Array field(View u, View z) const override;

 private:
  double lo_;
  double hi_;
  quadrature::Jacobi family_;
};

/// The first Chebyshev coefficients of a function that was pulled back, times a factor.
Array chebyshev_series(const fourier::Approximation& series, std::size_t degree, double factor);

}  // namespace csie::nystrom::periodic
