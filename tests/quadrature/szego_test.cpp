#include <gmock/gmock.h>

#include <csie/quadrature.hpp>

#include "fourier/reference.hpp"
#include "fourier/refusal.hpp"

namespace csie {
namespace {

using testing::HasSubstr;

/// Poisson's kernel has the moments a^m, and γ_k = 0 beyond the first.
const Complex poisson_centre = std::polar(0.6, 0.8);

double poisson(double theta) {
  return (1 - std::norm(poisson_centre)) / std::norm(std::polar(1.0, theta) - poisson_centre);
}

/// exp(κ cos(θ - 1)) has the moments I_m(κ) e^{im}.
Function von_mises(double kappa) {
  return [kappa](double theta) { return std::exp(kappa * std::cos(theta - 1)); };
}

Complex von_mises_moment(double kappa, int m) {
  return std::cyl_bessel_i(std::abs(m), kappa) * std::polar(1.0, static_cast<double>(m));
}

Complex moment_of(const Quadrature& rule, int m) {
  return rule.integrate([m](double theta) { return std::polar(1.0, m * theta); });
}

void expect_sound(const SzegoRules& rules, std::size_t n, double prescribed) {
  EXPECT_THAT(rules.szego.angles, testing::Contains(prescribed));
  for (const Quadrature& rule : {rules.szego, rules.anti_szego}) {
    ASSERT_EQ(rule.angles.size(), n);
    EXPECT_TRUE(std::ranges::adjacent_find(rule.angles, std::greater_equal()) == rule.angles.end());
    EXPECT_TRUE(rule.angles.front() > -pi && rule.angles.back() <= pi);
    EXPECT_GT(std::ranges::min(rule.weights), 0);
  }
}

TEST(SzegoRules, AConstantWeightGivesEqualSteps) {
  const Function formula = [](double) { return 2.0; };
  for (const Function& weight : {Function(2.0), formula}) {
    const SzegoRules rules = szego_rules(4, weight, 0.5);
    const std::vector<double> szego{0.5 - pi, 0.5 - pi / 2, 0.5, 0.5 + pi / 2};
    EXPECT_LT(reference::distance(rules.szego.angles, szego), 2e-15);
    EXPECT_NEAR(rules.anti_szego.angles[0], 0.5 - 3 * pi / 4, 2e-15);
    EXPECT_LT(reference::distance(rules.averaged.weights, std::vector(8, 0.25)), 1e-15);
  }
}

TEST(SzegoRules, EachIsExactBelowDegreeNAndTheAverageAtN) {
  for (const int n : {1, 2, 5, 11}) {
    const SzegoRules rules = szego_rules(n, von_mises(3), -2.2);
    expect_sound(rules, n, -2.2);
    for (int m = -n; m <= n; ++m) {
      const Complex exact = von_mises_moment(3, m);
      EXPECT_LT(std::abs(moment_of(rules.averaged, m) - exact), 3e-14) << n << " " << m;
      const Complex szego = moment_of(rules.szego, m) - exact;
      const Complex anti_szego = moment_of(rules.anti_szego, m) - exact;
      if (std::abs(m) < n) {
        EXPECT_LT(std::abs(szego) + std::abs(anti_szego), 6e-14) << n << " " << m;
      } else {
        EXPECT_NEAR(std::abs(std::arg(anti_szego / szego)), pi, 1e-11) << "opposite errors";
      }
    }
  }
}

TEST(SzegoRules, TheNodesInterlace) {
  const SzegoRules rules = szego_rules(17, von_mises(4), 0.3);
  const bool szego_first = rules.szego.angles[0] < rules.anti_szego.angles[0];
  for (std::size_t k = 0; k < 17; ++k) {
    EXPECT_EQ(rules.averaged.angles[2 * k + (szego_first ? 0 : 1)], rules.szego.angles[k]);
  }
}

// With x = cos θ, the 2n Szegő nodes ±(2k - 1)π/2n are the n Gauss-Chebyshev nodes twice over. The
// anti-Szegő nodes kπ/n give the anti-Gauss rule: π/2n at the ends and π/n inside.
TEST(SzegoRules, FoldOntoTheGaussAndAntiGaussChebyshevRules) {
  const int n = 5;
  const SzegoRules rules = szego_rules(std::size_t{2} * n, pi, pi / (2 * n));
  const auto weight_at = [](const Quadrature& rule, double x) {
    return rule.integrate([x](double theta) { return std::abs(std::cos(theta) - x) < 1e-14; });
  };
  for (int k = 0; k <= n; ++k) {
    const double anti_gauss = k == 0 || k == n ? pi / (2 * n) : pi / n;
    EXPECT_NEAR(weight_at(rules.anti_szego, std::cos(k * pi / n)).real(), anti_gauss, 1e-15);
    EXPECT_NEAR(weight_at(rules.szego, std::cos((k + 0.5) * pi / n)).real(), pi / n, 1e-15);
  }
}

// 1 - cos 2θ is 2(1 - x²), so the nodes ±kπ/(n + 1) of Chebyshev's second kind appear.
TEST(SzegoRules, ASineSquaredWeightGivesChebyshevNodesOfTheSecondKind) {
  const int n = 6;
  const SzegoRules rules = szego_rules(
      std::size_t{2} * n, [](double theta) { return 1 - std::cos(2 * theta); }, pi / (n + 1));
  for (int k = 1; k <= n; ++k) {
    const double angle = k * pi / (n + 1);
    EXPECT_NEAR(rules.szego.angles[n + k - 1], angle, 3e-15);
    EXPECT_NEAR(rules.szego.weights[n + k - 1], std::pow(std::sin(angle), 2) / (n + 1), 2e-15);
  }
}

TEST(SzegoRules, MomentsGiveTheRulesOfTheirWeight) {
  std::vector<Complex> moments;
  for (int m = 0; m <= 9; ++m) moments.push_back(std::pow(poisson_centre, m));
  const SzegoRules from_moments = szego_rules_from_moments(9, moments, pi);
  const SzegoRules from_weight = szego_rules(9, poisson, pi);
  expect_sound(from_moments, 9, pi);
  EXPECT_LT(reference::distance(from_moments.averaged.angles, from_weight.averaged.angles), 1e-14);
  EXPECT_LT(reference::distance(from_moments.averaged.weights, from_weight.averaged.weights),
            1e-14);
}

TEST(SzegoRules, StaySoundAtThousandsOfNodes) {
  const SzegoRules rules = szego_rules(2003, poisson, 1);
  expect_sound(rules, 2003, 1);
  EXPECT_EQ(rules.status, Status::solved);
  EXPECT_LT(std::abs(moment_of(rules.szego, 3) - std::pow(poisson_centre, 3)), 1e-13);
  EXPECT_LT(std::abs(moment_of(rules.averaged, 2003)), 1e-12);
}

TEST(SzegoRules, SurviveAWeightThatSpansEightyDecades) {
  const SzegoRules rules = szego_rules(150, von_mises(100), -2);
  expect_sound(rules, 150, -2);
  EXPECT_EQ(rules.status, Status::solved) << rules.message;
  EXPECT_LT(std::abs(moment_of(rules.szego, 7) / von_mises_moment(100, 7) - 1.0), 1e-12);
}

TEST(SzegoRules, ScaleWithTheWeight) {
  const SzegoRules plain = szego_rules(6, poisson);
  for (const double factor : {1e-18, 1e18}) {
    const SzegoRules scaled = szego_rules(6, [&](double theta) { return factor * poisson(theta); });
    EXPECT_LT(reference::distance(scaled.averaged.angles, plain.averaged.angles), 1e-14);
    EXPECT_NEAR(scaled.szego.weights[0] / factor, plain.szego.weights[0], 1e-15);
  }
}

TEST(SzegoRules, AWeightWithAJumpIsNotConvergedButUsable) {
  const SzegoRules rules = szego_rules(
      40, [](double theta) { return std::abs(theta) < 1; }, 0.5);
  expect_sound(rules, 40, 0.5);
  EXPECT_EQ(rules.status, Status::not_converged);
  EXPECT_THAT(rules.message, HasSubstr("jumps"));
  EXPECT_NEAR(moment_of(rules.szego, 2).real(), std::sin(2) / two_pi, 1e-6);
}

TEST(SzegoRules, RefuseAWeightOfNoPositiveMeasure) {
  const auto refusal = [](const Function& w) {
    return refusal_of([&] { return szego_rules(8, w); });
  };
  EXPECT_THAT(refusal([](double theta) { return 0.999 + std::cos(theta); }), HasSubstr("negative"));
  EXPECT_THAT(refusal([](Complex t) { return 2.0 + t; }), HasSubstr("weight: it is complex"));
  EXPECT_THAT(refusal([](double theta) { return std::sqrt(theta); }), HasSubstr("finite"));
  EXPECT_THAT(refusal(-1), HasSubstr("weight: it is negative, -1;"));
  EXPECT_THAT(refusal(0), HasSubstr("zero"));
}

TEST(SzegoRules, RefuseMomentsOfNoPositiveMeasure) {
  const auto refusal = [](const std::vector<Complex>& moments) {
    return refusal_of([&] { return szego_rules_from_moments(2, moments); });
  };
  EXPECT_THAT(refusal({1, 0.9, -0.9}), HasSubstr("degree 2 belong to no positive measure"));
  EXPECT_THAT(refusal({1, 0, 1}), HasSubstr("only 2 point"));
  EXPECT_THAT(refusal({-1, 0, 0}), HasSubstr("mass"));
  EXPECT_THAT(refusal({1, 0}), HasSubstr("need the 3 moments"));
  EXPECT_THAT(refusal({1, infinity, 0}), HasSubstr("degree 1 is not a finite"));
}

TEST(SzegoRules, RefuseARequestOutOfRange) {
  EXPECT_THAT(refusal_of([] { return szego_rules(0); }), HasSubstr("nodes"));
  EXPECT_THAT(refusal_of([] { return szego_rules(1000000, poisson); }), HasSubstr("16384"));
  EXPECT_THAT(refusal_of([] { return szego_rules(3, 1, infinity); }), HasSubstr("prescribed"));
}

}  // namespace
}  // namespace csie
