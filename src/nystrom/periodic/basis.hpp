// Functions on a contour as lists of coefficients: Fourier modes on a closed contour, and on an
// interval Jacobi polynomials times the end factors. A point is theta on the one and t on the
// other.
#pragma once

#include <array>
#include <csie/function.hpp>

#include "core/array.hpp"
#include "core/vectors.hpp"
#include "fourier/approximation.hpp"

namespace csie::nystrom::periodic {

/// Points that own their arrays.
struct Sites {
  Array t;
  std::vector<double> theta;
  bool in_theta = false;

  operator Points() const { return {t, theta, in_theta}; }
  [[nodiscard]] Array values(const Function& f) const {
    Array result(theta.size());
    f(*this, result);
    return result;
  }
};

/// A linear functional ℓ with |ℓ(u)| <= norm max|u|, which is known to error max|u|.
struct Functional {
  std::function<Complex(View)> of;
  double norm = 1;
  double error = 0;
  std::string complaint{};  ///< why the error is what it is
};

class Basis {
 public:
  virtual ~Basis() = default;

  [[nodiscard]] virtual Sites sites(std::span<const double> points) const = 0;
  /// Where sites() may be called.
  [[nodiscard]] virtual Threads threads() const { return Threads::any; }
  /// Points in order along the whole contour, none of them an end or a round number.
  [[nodiscard]] virtual std::vector<double> survey(std::size_t count) const = 0;
  /// The point that an angle of pull_back stands for.
  [[nodiscard]] virtual double point_at(double angle) const = 0;
  /// Such as "theta = 0.7".
  [[nodiscard]] virtual std::string name(double point) const = 0;
  /// f as a function on the unit circle, where it can be resolved.
  [[nodiscard]] virtual Function pull_back(const Function& f) const = 0;
  [[nodiscard]] fourier::Approximation approximate(const Function& f,
                                                   const std::string& key) const {
    fourier::Naming naming{key};
    if (end_exponents()) naming.place = [this](double angle) { return name(point_at(angle)); };
    return {pull_back(f), std::move(naming)};
  }

  /// to += factor from, for series of any two lengths. What does not fit is dropped.
  virtual void add(Complex factor, View from, Slice to) const = 0;
  /// The size of the coefficients of each degree.
  [[nodiscard]] virtual std::vector<double> decay(View u) const = 0;
  /// The series v of `size` terms for which Σ conj(v) y is the L² product of u with any such y.
  [[nodiscard]] virtual Array weigh(View u, std::size_t size) const = 0;

  /// u without its end factors.
  [[nodiscard]] virtual Array smooth_part(View u, std::span<const double> points) const = 0;
  /// The largest modulus of that.
  [[nodiscard]] virtual double largest(View u) const = 0;
  /// Throws InputError, with the key, for a point at which u has no value.
  [[nodiscard]] virtual double end_factor(double point, const std::string& key) const = 0;
  /// {lo, hi}, on an interval.
  [[nodiscard]] virtual std::optional<std::array<double, 2>> end_exponents() const { return {}; }
  [[nodiscard]] virtual std::array<Complex, 2> end_coefficients(View /*u*/) const { return {}; }

  /// u -> ∫ weight u, in the form's own measure.
  [[nodiscard]] virtual Functional integral(const Function& weight, const std::string& key,
                                            const Options& options) const = 0;
  /// 1/(2πi) ∫ u(s)/(s - z) ds. Throws InputError for a z on the contour.
  [[nodiscard]] virtual Array field(View u, View z) const = 0;
};

}  // namespace csie::nystrom::periodic
