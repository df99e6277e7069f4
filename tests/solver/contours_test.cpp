#include "solver/examples.hpp"

namespace csie::reference {
namespace {

Complex field_at(const Solution& u, Complex z) { return u.field(std::span(&z, 1)).front(); }

TEST(Curves, FieldIsAccurateAtAnyDistanceInEitherDirection) {
  const auto inner = [](Complex z) { return std::exp(z); };
  const auto outer = [](Complex z) { return 1.0 / (z - 0.2); };
  for (const double direction : {1, -1}) {
    const auto z = [=](double x) { return Complex(2 * std::cos(x), direction * std::sin(x)); };
    const Solution u = solve({.form = Form::riemann,
                              .contour = Curve{z},
                              .G = 1,
                              .g = [=](Complex t) { return inner(t) + outer(t); },
                              .infinity = 5.0});
    for (const double distance : {1e-12, 1e-6, 0.01, 0.5}) {
      const Complex in = z(0.7) * (1 - distance);
      const Complex out = z(2.1) * (1 + distance);
      EXPECT_LT(std::abs(field_at(u, in) - 5.0 - direction * inner(in)), 1e-12) << distance;
      EXPECT_LT(std::abs(field_at(u, out) - 5.0 + direction * outer(out)), 1e-12) << distance;
    }
    EXPECT_THAT(refusal_of([&] { return field_at(u, z(0.7)); }), testing::StartsWith("field"));
  }
}

TEST(Curves, AThinEllipseKeepsItsDigits) {
  const Curve thin{[](double x) { return Complex(std::cos(x), 0.05 * std::sin(x)); }};
  const Function exact = [](Complex t) { return 1.0 / (2.0 - t); };
  expect_solution(solve({.form = Form::cauchy, .contour = thin, .a = 0.25, .b = 0.75, .f = exact}),
                  exact);
}

TEST(Curves, FreeFunctionsAreOrthonormalInArcLength) {
  const Solution u = solve({.form = Form::riemann,
                            .contour = Curve{[](Complex t) { return 3.0 * t + 1.0 / t; }},
                            .G = [](Complex t) { return t * t / 9.0; }});
  ASSERT_EQ(u.nullity(), 2);
  std::array<Complex, 3> products{};
  for (int j = 0; j < 200; ++j) {
    const std::array theta{two_pi * j / 200};
    const double step = two_pi / 200 * std::hypot(4 * std::sin(theta[0]), 2 * std::cos(theta[0]));
    for (std::size_t k = 0; k < 3; ++k) {
      products[k] += step * std::conj(u.free_function(k / 2, theta)[0]) *
                     u.free_function((k + 1) / 2, theta)[0];
    }
  }
  EXPECT_LT(std::abs(products[0] - 1.0) + std::abs(products[1]) + std::abs(products[2] - 1.0),
            1e-12);
}

TEST(Curves, ThoseThatAreNotSmoothAndSimpleAreRefused) {
  const std::vector<std::pair<Function, std::string>> cases{
      {[](double x) { return std::polar(1.0, x / 2); }, "not closed"},
      {[](double x) { return Complex(std::sin(x), std::sin(2 * x)); }, "crosses"},
      {[](Complex t) { return t * t; }, "crosses"},
      {[](Complex t) { return t + t * t / 2.0; }, "cusp at theta = 3.14"},
      {[](double x) { return std::polar(2 + std::abs(std::sin(x / 2 - 0.5)), x); },
       "corner, or is not smooth, at theta = 1"}};
  for (const auto& each : cases) {
    EXPECT_THAT(refusal_of([&] {
                  return solve({.form = Form::cauchy, .contour = Curve{each.first}, .a = 1});
                }),
                HasSubstr(each.second));
  }
}

TEST(Intervals, GriffithCrackHasItsEndsAndItsField) {
  const Solution u = solve(
      {.form = Form::interval, .contour = crack, .b = 1, .f = -1, .conditions = {{.integral = 1}}});
  expect_solution(u, [](double t) { return -t / std::sqrt(1 - t * t); });
  const Ends ends = u.ends().value_or(Ends{});
  EXPECT_THAT(ends.exponents, testing::ElementsAre(-0.5, -0.5));
  EXPECT_NEAR(ends.coefficients.at(0)[0].real(), std::sqrt(0.5), 1e-15);
  EXPECT_NEAR(ends.coefficients.at(0)[1].real(), -std::sqrt(0.5), 1e-15);
  for (const Complex z : {Complex(1 + 1e-12), {-1, 1e-12}, {0.3, -1e-12}, {2, 3}}) {
    const Complex exact =
        (z / (std::sqrt(z - 1.0) * std::sqrt(z + 1.0)) - 1.0) / (2.0 * imaginary_unit);
    EXPECT_LT(std::abs(field_at(u, z) / exact - 1.0), 1e-13) << z;
  }
  EXPECT_THAT(refusal_of([&] { return field_at(u, 0.3); }), testing::StartsWith("field"));
  EXPECT_THAT(refusal_of([&] { return u(1); }), HasSubstr("unbounded at the end"));
}

TEST(Intervals, ARowOfCracksMeetsTheTangentFormula) {
  const double h = 0.8;
  const Kernel others = [=](double t, double s) {
    return h / 2 / std::tan(pi * h * (s - t) / 2) - 1 / (pi * (s - t));
  };
  const Solution u = solve({.form = Form::interval,
                            .contour = crack,
                            .b = 1,
                            .k = others,
                            .f = -1,
                            .conditions = {{.integral = 1}}},
                           {.tolerance = 1e-11});
  EXPECT_EQ(u.status(), Status::solved) << u.message();
  EXPECT_NEAR(u.ends().value_or(Ends{}).coefficients.at(0)[0].real(),
              std::sqrt(std::tan(pi * h / 2) / (pi * h)), 1e-11);
}

TEST(Intervals, AnEdgeCrackWithACallableKernelHasKoitersFactor) {
  const Kernel surface = [](double t, double s) {
    return (-1 + 6 * t / (s + t) - 4 * std::pow(t / (s + t), 2)) / (pi * (s + t));
  };
  const Solution u = solve({.form = Form::interval,
                            .contour = Interval{0, 1, {End::bounded, End::unbounded}},
                            .b = 1,
                            .k = surface,
                            .f = -1,
                            .results = {{"tip", {.kind = Measure::Kind::end, .point = 1}}}},
                           {.tolerance = 1e-9});
  ASSERT_EQ(u.status(), Status::solved) << u.message();
  EXPECT_LE(std::abs(u.results().front() * std::sqrt(2.0) / -1.121522255231 - 1.0),
            u.error_estimate() + 1e-12);
}

TEST(Intervals, ASquareRootAtAnEndIsRoughAndNoJump) {
  const Solution u = solve({.form = Form::interval,
                            .contour = crack,
                            .b = 1,
                            .f = [](double t) { return std::sqrt(1 - t * t); }},
                           {.max_nodes = 256});
  expect_outcome(u, Status::not_converged, "is not resolved near t = ");
  EXPECT_THAT(u.message(), testing::Not(HasSubstr("jump")));
}

TEST(Intervals, BoundedEndsNeedASolvableRightSide) {
  Problem problem{.form = Form::interval,
                  .contour = Interval{-1, 1, {End::bounded, End::bounded}},
                  .b = 1,
                  .f = 1};
  expect_outcome(solve(problem), Status::no_solution, "unbounded at an end");
  problem.f = [](double t) { return -t; };
  expect_solution(solve(problem), [](double t) { return std::sqrt(1 - t * t); });
}

}  // namespace
}  // namespace csie::reference
