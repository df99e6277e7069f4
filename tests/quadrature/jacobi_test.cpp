#include "quadrature/jacobi.hpp"

#include <gtest/gtest.h>

#include "fourier/reference.hpp"
#include "quadrature/gauss.hpp"

namespace csie::quadrature {
namespace {

TEST(Jacobi, GaussRuleIsChebyshevsForHisWeight) {
  const Jacobi::Rule rule = Jacobi(-0.5, -0.5).gauss(1009);
  for (std::size_t j = 0; j < 1009; ++j) {
    EXPECT_NEAR(rule.nodes[j], std::cos(pi * (j + 0.5) / 1009), 1e-15);
    EXPECT_NEAR(rule.weights[j] * 1009, pi, 1e-12);
  }
}

TEST(Jacobi, GaussRuleIsExactToDegreeTwoNMinusOne) {
  for (const auto& [alpha, beta] : {std::pair{-0.97, -0.03}, {0.3, -0.3}, {0.9, 0.1}}) {
    const Jacobi::Rule rule = Jacobi(alpha, beta).gauss(7);
    for (int degree = 0; degree < 14; ++degree) {
      long double sum = 0;
      for (std::size_t j = 0; j < 7; ++j) {
        sum += rule.weights[j] * std::pow((1 + rule.nodes[j]) / 2, degree);
      }
      EXPECT_NEAR(sum / (std::exp2(alpha + beta + 1) * std::beta(alpha + 1, beta + degree + 1)), 1,
                  1e-13);
    }
  }
}

TEST(Jacobi, AGaussRuleInTheRootIsExactForHalfPowers) {
  for (const double p : {-0.8, -0.5, 0.0, 0.5}) {
    const auto rule = gauss_in_root(8, p, 1);
    for (int halves = 0; halves < 12; ++halves) {
      long double sum = 0;
      for (std::size_t j = 0; j < rule->size(); ++j) {
        sum += rule->weights[j] * std::pow(rule->nodes[j].from_hi, halves / 2.0L);
      }
      EXPECT_NEAR(sum * (p + halves / 2.0 + 1), 1, 1e-13);
    }
  }
}

TEST(Jacobi, ConvertedChebyshevSeriesKeepsItsValues) {
  const Jacobi family(0.3, -0.3);
  const std::vector<Complex> chebyshev = reference::random_numbers(31);
  const std::vector<Jacobi::Real> x{-1, -0.3L, 0.8L, 1};
  const Array values = family.sum(family.from_chebyshev(chebyshev), x);
  for (std::size_t j = 0; j < x.size(); ++j) {
    Complex sum = 0;
    for (std::size_t m = 0; m < 31; ++m) {
      sum += chebyshev[m] * static_cast<double>(std::cos(m * std::acos(x[j])));
    }
    EXPECT_LT(std::abs(values[j] - sum), 1e-13);
  }
}

}  // namespace
}  // namespace csie::quadrature
