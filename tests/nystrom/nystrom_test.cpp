#include <gmock/gmock.h>

#include <csie/nystrom.hpp>

#include "fourier/reference.hpp"
#include "fourier/refusal.hpp"

namespace csie {
namespace {

using reference::distance;

constexpr std::array all_rules{Rule::szego, Rule::anti_szego, Rule::averaged};

Complex inner_kernel(Complex t, Complex s) {
  return 1.0 / (two_pi * imaginary_unit * (s - 0.3 * t));
}

std::vector<Complex> product(std::span<const Complex> matrix, std::span<const Complex> u) {
  std::vector<Complex> y(u.size());
  for (std::size_t k = 0; k < matrix.size(); ++k) y[k / u.size()] += matrix[k] * u[k % u.size()];
  return y;
}

TEST(Nystrom, ApplyIsTheMatrixOfTheLiteralWeights) {
  const Function a = [](Complex t) { return Complex(3, 1) + std::sin(t); };
  const std::array<Problem, 4> problems{
      {{.form = Form::cauchy, .a = a, .b = Complex(1, 2), .k = inner_kernel},
       {.form = Form::hilbert,
        .a = 2,
        .b = [](double x) { return std::cos(x); },
        .k = [](double x, double y) { return std::sin(x - 2 * y); }},
       {.form = Form::riemann, .G = {{a, 1}, {0, imaginary_unit}}},
       {.form = Form::cauchy,
        .contour = Curve{[](Complex t) { return t + 0.2 / t; }},
        .a = a,
        .b = 1}}};
  for (const Problem& problem : problems) {
    for (const Rule rule : all_rules) {
      for (const std::size_t n : {1, 2, 9, 16, 31}) {
        const Nystrom a_n(problem, n, rule);
        const std::vector<Complex> u = reference::random_numbers(a_n.size());
        EXPECT_LT(distance(a_n.apply(u), product(a_n.matrix(), u)), 2e-13) << n;
      }
    }
  }
}

TEST(Nystrom, TheLiteralWeightsMultiplyEveryModeByItsSign) {
  for (const Rule rule : all_rules) {
    for (const int n : {2, 7, 16}) {
      const Nystrom hilbert({.form = Form::hilbert, .b = 1}, n, rule);
      for (int m = -n / 2; 2 * m < n; ++m) {
        std::vector<Complex> mode;
        std::vector<Complex> image;
        for (const double theta : hilbert.angles()) {
          mode.push_back(std::polar(1.0, m * theta));
          image.push_back(Complex(0, m == 0 ? 0 : m / std::abs(m)) * mode.back());
        }
        EXPECT_LT(distance(product(hilbert.matrix(), mode), image), 1e-13) << n << " " << m;
        EXPECT_LT(distance(hilbert.apply(mode), image), 1e-13) << n << " " << m;
      }
    }
  }
}

TEST(Nystrom, MatrixTakesTheSolutionToTheRightSide) {
  // u = t² + 1/t has S u = t² - 1/t and K u = (0.3 t)², on an ellipse as on the circle.
  Problem problem{
      .form = Form::cauchy, .a = 3, .b = imaginary_unit, .k = inner_kernel, .f = [](Complex t) {
        return Complex(3.09, 1) * t * t + Complex(3, -1) / t;
      }};
  for (const double bulge : {0.0, 0.1}) {
    const auto z = [=](Complex t) { return t + bulge / t; };
    if (bulge > 0) problem.contour = Curve{z};
    for (const Rule rule : all_rules) {
      const Nystrom a_n(problem, 67, rule);
      std::vector<Complex> u;
      for (const double theta : a_n.angles()) {
        const Complex t = z(std::polar(1.0, theta));
        u.push_back(t * t + 1.0 / t);
      }
      EXPECT_LT(distance(product(a_n.matrix(), u), a_n.right_side()), 5e-13);
    }
  }
}

TEST(Nystrom, TheTwoRulesErrOnOppositeSides) {
  // The Poisson kernel has mean 1.
  const Problem problem{.form = Form::hilbert, .k = [](double x, double y) {
                          return 0.75 / (1.25 - std::cos(x - y)) / two_pi;
                        }};
  const std::vector<Complex> ones(12, 1.0);
  const auto error = [&](Rule rule) {
    return Nystrom(problem, 12, rule).apply(ones)[5].real() - 1;
  };
  EXPECT_NEAR(error(Rule::szego) / error(Rule::anti_szego), -1, 1e-3);
  EXPECT_NEAR(error(Rule::szego), std::sqrt(2) * std::pow(0.5, 12), 1e-7);
}

TEST(Nystrom, RefusesAnIntervalAndAMatrixThatWouldNotFit) {
  EXPECT_THAT(refusal_of([] {
                return Nystrom({.form = Form::interval,
                                .contour = Interval{-1, 1, {End::bounded, End::bounded}},
                                .b = 1},
                               8);
              }),
              testing::HasSubstr("closed contours"));
  EXPECT_THAT(
      refusal_of([] { return Nystrom({.form = Form::cauchy, .a = 1}, 1U << 16U).matrix(); }),
      testing::StartsWith("nodes"));
}

}  // namespace
}  // namespace csie
