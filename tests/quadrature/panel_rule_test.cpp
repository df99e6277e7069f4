#include "quadrature/panel_rule.hpp"

#include <gtest/gtest.h>

#include "core/numbers.hpp"
#include "quadrature/gauss.hpp"

namespace csie::quadrature {
namespace {

/// 1/√(x (1 - x)) times T_0, ..., T_10.
const std::array chebyshev_family{Family{{{Exponent(-0.5), Exponent(-0.5)}}, 11}};
const std::array constant_family{Family{{}, 1}};

template <class Formula>
Integrand at_nodes(Formula g) {
  return [g](std::span<const Node> nodes) {
    Array values;
    for (const Node& node : nodes) values.push_back(g(node));
    return values;
  };
}

TEST(PowerWeights, IntegrateAPowerTimesAnyPolynomialOfLowerDegree) {
  constexpr std::size_t n = 13;
  const auto rule = gauss(n);
  for (const Complex alpha : {Complex(-0.5), {-0.999, 0}, {0.3, 2}, {-1.4, -0.2}}) {
    const Array weights = power_weights(Exponent(alpha), n);
    for (std::size_t k = 0; k < n; ++k) {
      Complex sum = 0;
      double size = 0;
      for (std::size_t i = 0; i < n; ++i) {
        sum += weights[i] * std::pow(static_cast<double>(rule->nodes[i].from_lo), k);
        size += std::abs(weights[i]);
      }
      EXPECT_LT(std::abs(sum - 1.0 / (alpha + (k + 1.0))), 1e-14 * size) << alpha << k;
    }
  }
}

TEST(PanelRule, TakesComplexEndFactorsExactly) {
  // ∫ x^α (1 - x)^(-1 - α) dx = -π/sin πα, and the mean of 2x - 1 under that weight is 2α + 1.
  const Complex alpha(-0.3, 0.4);
  const std::array family{Family{{{Exponent(alpha), Real{-1} - Exponent(alpha)}}, 2}};
  const Array moments = PanelRule({family}, at_nodes([](const Node&) { return 1.0; })).moments();
  const Complex total = -pi / std::sin(pi * alpha);
  EXPECT_LT(std::abs(moments[0] - total), 1e-14);
  EXPECT_LT(std::abs(moments[1] - total * (2.0 * alpha + 1.0)), 1e-14);
}

TEST(PanelRule, ALogarithmHasChebyshevsPolynomialsForItsEigenfunctions) {
  for (const double x : {0.37, 1e-9}) {
    const PanelRule rule(
        {chebyshev_family, {{Abscissa::at(x), 1, true}}},
        at_nodes([](const Node& node) { return std::log(std::abs(node.offset)); }));
    const Array moments = rule.moments();
    const double angle = pi - 2 * std::asin(std::sqrt(x));
    EXPECT_LT(std::abs(moments[0] + pi * std::log(4.0)), 1e-13) << x;
    for (std::size_t j = 1; j < moments.size(); ++j) {
      EXPECT_LT(std::abs(moments[j] + pi * std::cos(j * angle) / j), 1e-13) << x << ' ' << j;
    }
  }
}

TEST(PanelRule, ResolvesAPoleAtAnyDistance) {
  for (const double gap : {0.1, 1e-6, 1e-13}) {
    const PanelRule rule(
        {constant_family, {{Abscissa::at(0.25), gap}}},
        at_nodes([=](const Node& node) { return 1.0 / Complex(node.offset, gap); }));
    const Complex expected = std::log(Complex(0.75, gap)) - std::log(Complex(-0.25, gap));
    EXPECT_LT(std::abs(rule.moments()[0] - expected), 1e-13) << gap;
  }
}

TEST(PanelRule, IntegratesAWeakPowerAndReportsAPoleAsAnError) {
  const auto rule_for = [](double p) {
    return PanelRule(
        {constant_family, {{Abscissa::at(0.25), 1, true}}},
        at_nodes([=](const Node& node) { return std::pow(std::abs(node.offset), p); }));
  };
  const double expected = (std::pow(0.25, 0.125) + std::pow(0.75, 0.125)) / 0.125;
  EXPECT_LT(std::abs(rule_for(-0.875).moments()[0] - expected), 1e-12);
  EXPECT_GT(rule_for(-1).error(), 1);
}

}  // namespace
}  // namespace csie::quadrature
