#include "quadrature/gauss.hpp"

#include "core/table_cache.hpp"
#include "quadrature/jacobi.hpp"

namespace csie::quadrature {
namespace {

constexpr std::size_t tail_modes = 4;
constexpr std::size_t kept_rules = 256;

GaussRule make_rule(std::size_t n, std::array<double, 2> exponents) {
  const Jacobi family(exponents[1], exponents[0]);
  const Jacobi::Rule wide = family.gauss(n);
  const std::vector<double> values = family.table(wide.nodes, n);
  const Real to_unit_interval = std::exp2(-1.0L - exponents[0] - exponents[1]);
  GaussRule rule;
  rule.modes.resize(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t falling = n - 1 - i;
    const Real x = wide.nodes[falling];
    rule.nodes.push_back({(1 + x) / 2, (1 - x) / 2});
    rule.weights.push_back(static_cast<double>(wide.weights[falling] * to_unit_interval));
    rule.root_weights.push_back(std::sqrt(rule.weights.back()));
    const Real root = std::sqrt(wide.weights[falling]);
    for (std::size_t k = 0; k < n; ++k) {
      rule.modes[k * n + i] = static_cast<double>(root * values[falling * n + k]);
    }
  }
  for (std::size_t j = (n - std::min(n, tail_modes)) * n; j < n * n; ++j) {
    rule.last_modes.push_back(rule.modes[j] * rule.root_weights[j % n]);
  }
  return rule;
}

}  // namespace

/// Coefficients count in pairs, since symmetry can make every other one vanish.
double GaussRule::tail(View values) const {
  const std::size_t n = size();
  std::array<Complex, tail_modes> last{};
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < tail_modes; ++k) last[k] += last_modes[k * n + i] * values[i];
  }
  const auto modulus = [](Complex z) { return std::abs(z.real()) + std::abs(z.imag()); };
  const double before = modulus(last[0]) + modulus(last[1]);
  const double after = modulus(last[2]) + modulus(last[3]);
  return after < before ? after * (after / before) : after;
}

std::shared_ptr<const GaussRule> gauss(std::size_t n, std::array<double, 2> exponents) {
  static auto& rules =
      *new TableCache<std::pair<std::size_t, std::array<double, 2>>, GaussRule>(kept_rules);
  return rules.get({n, exponents}, [&] { return make_rule(n, exponents); });
}

/// ∫ r^p g dr = 2 ∫ y^(2p + 1) g dy, with r = y².
std::shared_ptr<const GaussRule> gauss_in_root(std::size_t n, double p, std::size_t end) {
  static auto& rules =
      *new TableCache<std::tuple<std::size_t, double, std::size_t>, GaussRule>(kept_rules);
  return rules.get({n, p, end}, [&] {
    std::array<double, 2> exponents{};
    exponents[end] = std::min(2 * p + 1, 0.0);
    GaussRule rule = make_rule(n, exponents);
    for (std::size_t i = 0; i < n; ++i) {
      const Real y = rule.nodes[i].from(end);
      rule.nodes[i] = Abscissa::near_end(end, y * y);
      rule.weights[i] *= 2 * std::pow(static_cast<double>(y), 2 * p + 1 - exponents[end]);
      rule.root_weights[i] = std::sqrt(rule.weights[i]);
    }
    return rule;
  });
}

}  // namespace csie::quadrature
