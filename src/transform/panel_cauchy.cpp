#include "transform/panel_cauchy.hpp"

#include "core/numbers.hpp"
#include "quadrature/gauss.hpp"

namespace csie::quadrature {
namespace {

/// No singularity is nearer to a segment than half its length, so Gauss's error is 3.7^-32.
constexpr std::size_t segment_order = 16;
constexpr Real growth = 3;
/// On [0, x/4] the series of 1/(r - x) and of (1 - r)^β fall by 4 or more with each term.
constexpr Real series_reach = 0.25L;
constexpr int series_terms = 32;

/// ∫ w from the end to the distance x - half_gap, over r - x, where r is the distance from that
/// end.
WideComplex towards_end(const EndFactor& w, std::size_t end, const Abscissa& target,
                        Real half_gap) {
  const Real x = target.from(end);
  const Real first = series_reach * std::min(x, Real{1});
  // r^α Σ c_k r^k, where Σ c_k r^k = (1 - r)^β/(r - x), is integrated term by term.
  const Exponent alpha = w.exponents[end];
  const Exponent beta = w.exponents[1 - end];
  WideComplex binomial = 1;
  WideComplex term = 0;
  WideComplex sum = 0;
  for (int k = 0; k < series_terms; ++k) {
    term = term * (first / x) + binomial;
    sum -= term / (alpha + static_cast<Real>(k + 1));
    binomial *= (static_cast<Real>(k) - beta) * (first / (k + 1));
  }
  sum *= WideComplex(power(first, alpha)) * (first / x);

  static const auto rule = gauss(segment_order);
  for (Real near = half_gap; near < x - first;) {  // distances from the target
    const Real far = std::min({near * growth, x - (x - near) / growth, x - first});
    for (std::size_t i = 0; i < segment_order; ++i) {
      const Real distance = near + (far - near) * rule->nodes[i].from_lo;
      const Complex value = w(target + (end == 0 ? -distance : distance));
      sum -= WideComplex(value) * (rule->weights[i] * (far - near) / distance);
    }
    near = far;
  }
  return sum;
}

}  // namespace

/// μ_0 is a beta function, here by the same series from both ends. Integration by parts gives
///   (α + β + j + 2) μ_{j+1} = 2 (α - β) μ_j - (α + β - j + 2) μ_{j-1}.
PanelCauchy::PanelCauchy(const Family& family) : family_(family) {
  const auto [alpha, beta] = family.factor.exponents;
  constexpr int half_series_terms = 72;  // they fall by 2
  WideComplex mass = 0;
  for (const auto& [own, other] : {std::pair(alpha, beta), std::pair(beta, alpha)}) {
    WideComplex binomial = std::pow(Real{0.5L}, own + Real{1});
    for (int k = 0; k < half_series_terms; ++k) {
      mass += binomial / (own + static_cast<Real>(k + 1));
      binomial *= (static_cast<Real>(k) - other) / (2.0L * (k + 1));
    }
  }
  const Exponent sum = alpha + beta + Real{2};
  moments_ = {mass, mass * (alpha - beta) / sum};
  for (std::size_t j = 1; j + 1 < family.count; ++j) {
    const auto degree = static_cast<Real>(j);
    moments_.push_back((Real{2} * (alpha - beta) * moments_[j] - (sum - degree) * moments_[j - 1]) /
                       (sum + degree));
  }
}

/// Around the target, nodes in pairs x₀ ± d give the principal value.
WideComplex PanelCauchy::first_value(const Abscissa& target) const {
  const EndFactor& w = family_.factor;
  if (w.is_one()) return std::log(target.from_hi / target.from_lo);
  static const auto rule = gauss(segment_order);
  const Real half_gap = std::min(target.from_lo, target.from_hi) / 2;
  WideComplex sum = towards_end(w, 0, target, half_gap) - towards_end(w, 1, target, half_gap);
  for (std::size_t i = 0; i < segment_order; ++i) {
    const Real y = rule->nodes[i].from_lo - rule->nodes[i].from_hi;
    sum += WideComplex(w(target + half_gap * y)) * (2 * rule->weights[i] / y);
  }
  return sum;
}

void PanelCauchy::principal_values(const Abscissa& target, Slice values) const {
  const Real y = target.from_lo - target.from_hi;
  WideComplex current = first_value(target);
  WideComplex before = y * current + Real{2} * moments_[0];  // Q_{-1} = Q_1
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] = Complex(current);
    before = std::exchange(current, 2 * y * current - before + Real{4} * moments_[j]);
  }
}

}  // namespace csie::quadrature
