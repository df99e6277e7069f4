#include "transform/panel_series.hpp"

#include "core/numbers.hpp"
#include "core/simd.hpp"
#include "core/table_cache.hpp"
#include "quadrature/chebyshev.hpp"
#include "transform/panel_cauchy.hpp"

namespace csie::quadrature {
namespace {

constexpr std::size_t gauss_nodes = 2 * PanelSeries::most_terms;
/// Outside the Bernstein ellipse of this ρ, Gauss's rule errs by ρ^-128 = 2e-17.
constexpr double near_ellipse = 1.35;
/// The Cauchy integral of a polynomial of degree n that is at most 1 is at most about 2 log n,
/// apart from the logarithms at the ends.
constexpr double polynomial_gain = 6;
/// Within this of 0, a power series serves.
constexpr double series_radius = 0.25;
constexpr int power_terms = 30;

double taxicab(Complex z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// e^v - 1
Complex exp_minus_one(Complex v) {
  if (v.imag() == 0) return std::expm1(v.real());
  const double half_sine = std::sin(v.imag() / 2);
  return {std::expm1(v.real()) * std::cos(v.imag()) - 2 * half_sine * half_sine,
          std::exp(v.real()) * std::sin(v.imag())};
}

/// ∫ x^α/(x - z) dx = -π (-z)^α/sin πα + Σ z^k/(α - k). For a principal value the first term is
/// -π z^α cot πα, which is exactly 0 for α = ±1/2. The terms cancel if α is nearly whole.
Complex power_integral_near_zero(double exponent, Complex target) {
  using Wide = WideComplex;
  constexpr Real wide_pi = std::numbers::pi_v<Real>;
  const Real alpha = exponent;
  const Wide z = target;
  Complex rest = 0;
  for (int k = power_terms; k >= 2; --k) rest = rest * target + 1 / (exponent - k);
  const Wide series = 1 / alpha + z / (alpha - 1) + z * z * Wide(rest);
  if (target == 0.0) return Complex(series);
  if (target.imag() == 0 && target.real() > 0) {
    const Real cotangent = std::tan(wide_pi * (std::copysign(0.5L, alpha) - alpha));
    return Complex(series - wide_pi * cotangent * std::pow(z.real(), alpha));
  }
  const Wide power = std::polar(std::pow(std::abs(z), alpha), alpha * std::arg(-z));
  return Complex(series - wide_pi * power / std::sin(wide_pi * alpha));
}

/// log((b - z)/(a - z)) for a < b, from z - a and b - z.
Complex segment_logarithm(Complex from_lo, Complex from_hi) {
  const double modulus = std::log(std::abs(from_hi) / std::abs(from_lo));
  return {modulus, from_lo.imag() == 0 ? 0 : std::arg(from_hi) - std::arg(-from_lo)};
}

/// The same integral further out: up to a = |z|/4 by the series of 1/(x - z), and from there
///   z^α log((1 - z)/(a - z)) + z^α ∫ (e^αv - 1) e^v/(e^v - 1) dv,   x = z e^v,
/// whose integrand has no pole within π of the path.
Complex power_integral(double alpha, Complex z, Complex from_hi) {
  const double radius = std::abs(z);
  if (radius < series_radius) return power_integral_near_zero(alpha, z);
  const double a = series_radius * radius;
  const Complex ratio = a / z;
  Complex inner = 0;
  for (int k = power_terms; k >= 1; --k) inner = (inner - 1 / (alpha + k)) * ratio;

  static const auto rule = gauss(16);
  const double length = -std::log(a);
  Complex outer = segment_logarithm(z - a, from_hi);
  for (std::size_t i = 0; i < rule->size(); ++i) {
    const Complex v(std::log(series_radius) + length * static_cast<double>(rule->nodes[i].from_lo),
                    -std::arg(z));
    const Complex quotient = v == 0.0 ? alpha : -exp_minus_one(alpha * v) / exp_minus_one(-v);
    outer += length * rule->weights[i] * quotient;
  }
  return std::pow(a, alpha) * inner +
         std::polar(std::pow(radius, alpha), alpha * std::arg(z)) * outer;
}

double first_integral(double alpha, double from_lo, double from_hi) {
  if (alpha == 0) return std::log(std::abs(from_hi / from_lo));
  return power_integral(alpha, from_lo, from_hi).real();
}

Complex first_integral(double alpha, Complex from_lo, Complex from_hi) {
  return alpha == 0 ? segment_logarithm(from_lo, from_hi) : power_integral(alpha, from_lo, from_hi);
}

CSIE_VECTORISED PanelSeries::Integral sum_masses(const double* nodes, const double* weights,
                                                 const double* masses, double z) {
  double re = 0;
  double im = 0;
  double size = 0;
  double gain = 0;
#pragma omp simd reduction(+ : re, im, size, gain)
  for (std::size_t i = 0; i < gauss_nodes; ++i) {
    const double kernel = 1 / (nodes[i] - z);
    re += kernel * masses[i];
    im += kernel * masses[gauss_nodes + i];
    size += std::abs(kernel) * (std::abs(masses[i]) + std::abs(masses[gauss_nodes + i]));
    gain += std::abs(kernel) * weights[i];
  }
  return {{re, im}, size, gain};
}

}  // namespace

struct PanelSeries::Tables {
  explicit Tables(double alpha) : rule(gauss(gauss_nodes, {alpha, 0})) {
    for (const Abscissa& x : rule->nodes) nodes.push_back(static_cast<double>(x.from_lo));
    const PanelCauchy family({{{Exponent(alpha), Exponent(0)}}, most_terms});
    for (const auto& moment : family.moments())
      moments.push_back(static_cast<double>(moment.real()));
  }

  std::shared_ptr<const GaussRule> rule;
  std::vector<double> nodes;
  std::vector<double> moments;
};

PanelSeries::PanelSeries(double exponent, Array coefficients)
    : exponent_(exponent), coefficients_(std::move(coefficients)), masses_(2 * gauss_nodes) {
  constexpr std::size_t kept_exponents = 64;
  static auto& kept = *new TableCache<double, Tables>(kept_exponents);
  tables_ = kept.get(exponent, [&] { return Tables(exponent); });
  for (std::size_t i = 0; i < gauss_nodes; ++i) {
    const Complex mass =
        tables_->rule->weights[i] * chebyshev_sum(coefficients_, tables_->rule->nodes[i].centred());
    masses_[i] = mass.real();
    masses_[gauss_nodes + i] = mass.imag();
    total_mass_ += taxicab(mass);
  }
  for (std::size_t j = coefficients_.size(); j-- > 0;) {
    growth_ = growth_ * near_ellipse + taxicab(coefficients_[j]);
  }
}

Complex PanelSeries::operator()(double x) const {
  return std::pow(x, exponent_) * chebyshev_sum(coefficients_, 2 * x - 1);
}

std::span<const double> PanelSeries::nodes() const { return tables_->nodes; }

PanelSeries::Integral PanelSeries::by_gauss(double z) const {
  return sum_masses(nodes().data(), tables_->rule->weights.data(), masses_.data(), z);
}

PanelSeries::Integral PanelSeries::by_gauss(Complex z) const {
  Integral integral;
  for (std::size_t i = 0; i < gauss_nodes; ++i) {
    const Complex kernel = 1.0 / (nodes()[i] - z);
    integral.value += kernel * mass(i);
    integral.size += taxicab(kernel * mass(i));
    integral.gain += taxicab(kernel) * tables_->rule->weights[i];
  }
  return integral;
}

/// With Clenshaw's b_j for the polynomial p, Σ c_j Q_j = p(z) Q_0 + 2 μ_0 b_1 + 4 Σ μ_j b_{j+1}.
template <class Number>
PanelSeries::Integral PanelSeries::cauchy(Number from_lo, Number from_hi, double zero) const {
  if (std::abs(from_lo) + std::abs(from_hi) > (near_ellipse + 1 / near_ellipse) / 2) {
    Integral far = by_gauss(from_lo);
    far.gain_with_exponent = far.gain;
    return far;
  }
  const std::vector<double>& moments = tables_->moments;
  const Number y = from_lo - from_hi;
  Complex next = 0;
  Complex after_next = 0;
  Complex regular = 0;
  for (std::size_t j = coefficients_.size(); j-- > 1;) {
    after_next = std::exchange(next, (coefficients_[j] - after_next) + 2.0 * y * next);
    regular += 4 * moments[j - 1] * next;
  }
  regular -= 2 * moments[0] * next;
  const Complex own = (coefficients_[0] - after_next) + y * next;
  const bool at_zero = from_lo == 0.0;
  const Number first = first_integral(exponent_, at_zero && exponent_ == 0 ? Number(zero) : from_lo,
                                      from_hi == 0.0 ? Number(zero) : from_hi);

  Integral near{own * first + regular, taxicab(own * first) + taxicab(regular) + total_mass_};
  near.gain = near.gain_with_exponent = taxicab(first) + polynomial_gain * moments[0];
  if (exponent_ < 0 && !at_zero) {
    // A polynomial of degree n has no feature narrower than 1/n².
    const double distance = std::abs(from_lo);
    const double finest = 1.0 / (most_terms * most_terms);
    near.gain += polynomial_gain * std::pow(std::max(distance, finest), exponent_);
    near.gain_with_exponent += polynomial_gain * std::pow(distance, exponent_);
  }
  const bool is_on_panel = y == std::real(y) && std::abs(y) <= 1;
  if (!is_on_panel) near.rounding = epsilon * growth_ * taxicab(first);
  return near;
}

template PanelSeries::Integral PanelSeries::cauchy(double, double, double) const;
template PanelSeries::Integral PanelSeries::cauchy(Complex, Complex, double) const;

}  // namespace csie::quadrature
