// Measures on the circle and on a curve, as results and as conditions.
#include "solver/examples.hpp"

namespace csie::reference {
namespace {

using Kind = Measure::Kind;

const Curve ellipse{[](Complex t) { return t + 0.2 / t; }};

Complex point_of(const Contour& contour, double theta) {
  const Complex t = std::polar(1.0, theta);
  return std::holds_alternative<Curve>(contour) ? t + 0.2 / t : t;
}

/// u = e^t + 1/t
Problem exponential_and_pole(const Contour& contour) {
  return {.form = Form::cauchy, .contour = contour, .a = 2, .b = 1, .f = [](Complex t) {
            return 3.0 * std::exp(t) + 1.0 / t;
          }};
}

TEST(ClosedMeasures, AgreeWithTheirClosedForms) {
  for (const Contour& contour : {Contour{}, Contour{ellipse}}) {
    const Complex from = point_of(contour, -1);
    const Complex to = point_of(contour, 2);
    const Complex part = std::exp(to) - std::exp(from) + std::log(to) - std::log(from);
    const std::vector<std::pair<Measure, Complex>> known{
        {{.point = 2}, std::exp(to) + 1.0 / to},
        {{.kind = Kind::integral}, {0, two_pi}},
        {{.kind = Kind::integral, .weight = [](Complex s) { return 1.0 / (s * s); }}, {0, two_pi}},
        {{.kind = Kind::integral, .from = -1, .to = 2}, part},
        {{.kind = Kind::integral, .from = 2, .to = -1}, -part},
        {{.kind = Kind::integral, .from = 2, .to = two_pi - 1}, Complex(0, two_pi) - part},
        {{.kind = Kind::integral, .weight = [](double x) { return x > -1 && x < 2 ? 1.0 : 0.0; }},
         part},
        {{.kind = Kind::field, .point = 0.5}, std::exp(0.5)},
        {{.kind = Kind::field, .point = 4}, -0.25}};
    Problem problem = exponential_and_pole(contour);
    for (const auto& each : known) problem.results.push_back({"r", each.first});
    const Solution u = solve(problem, {.tolerance = 1e-11});
    ASSERT_EQ(u.status(), Status::solved) << u.message();
    for (std::size_t j = 0; j < known.size(); ++j) {
      EXPECT_LT(std::abs(u.results()[j] - known[j].second), 1e-10) << j;
      EXPECT_EQ(u.measure(known[j].first), u.results()[j]);
    }
    const std::vector<Complex> running = u.running_integral(std::vector<Complex>{-pi, -1, 2, pi});
    EXPECT_LT(std::abs(running[0]), 1e-14);
    EXPECT_LT(std::abs(running[2] - running[1] - part), 1e-10);
    EXPECT_LT(std::abs(running[3] - Complex(0, two_pi)), 1e-10);
  }
}

TEST(ClosedMeasures, AWeightNeedNotBePeriodicOrBounded) {
  const Solution u =
      solve({.form = Form::hilbert, .a = 1, .f = [](double x) { return 1 + std::sin(x); }});
  const Function theta = [](double x) { return x; };
  EXPECT_LT(std::abs(u.measure({.kind = Kind::integral, .weight = theta}) - two_pi), 1e-13);
  const Function root = [](double x) { return 1 / std::sqrt(x) / (1 + std::sin(x)); };
  EXPECT_LT(std::abs(u.measure({.kind = Kind::integral, .weight = root, .from = 0, .to = 1}) - 2.0),
            1e-13);
  const Function pole = [](double x) { return 1 / (x - 1); };
  EXPECT_THAT(refusal_of([&] { return u.measure({.kind = Kind::integral, .weight = pole}); }),
              HasSubstr("pole"));
}

TEST(ClosedMeasures, FixFreeFunctions) {
  // Φ⁺ = t² Φ⁻ with Φ(∞) = 1 has Φ⁺ = t² + p t + q. Here p = 3 and q = -1.
  const Complex end = std::polar(1.0, 1.0);
  const auto antiderivative = [](Complex t) {
    return t * t * t / 3.0 + 1.5 * t * t - 2.0 * t - 3.0 * std::log(t) - 1.0 / t;
  };
  const Problem problem{
      .form = Form::riemann,
      .G = power_of_t(2),
      .infinity = 1,
      .conditions = {
          {.value = 1 + 3.0 / 2 - 1.0 / 4, .measure = Measure{.kind = Kind::field, .point = 2}},
          {.value = antiderivative(end) - antiderivative(1),
           .measure = Measure{.kind = Kind::integral, .from = 0, .to = 1},
           .on_each_piece = true}}};
  const Solution u = solve(problem);
  expect_solution(u, [](Complex t) { return (t * t + 3.0 * t - 1.0) * (1.0 - 1.0 / (t * t)); });
  EXPECT_EQ(u.nullity(), 0);
}

TEST(ClosedMeasures, AResultLostInRoundingIsNotCalledSolved) {
  const Problem problem{.form = Form::hilbert,
                        .a = 1,
                        .f = [](double x) { return std::exp(30 * (std::cos(x) - 1)); },
                        .results = {{"tail", {.kind = Kind::integral, .from = 2.5, .to = 3}}}};
  EXPECT_EQ(solve(problem, {.tolerance = 1e-6}).status(), Status::not_converged);
}

TEST(ClosedMeasures, EndsAndExponentsAreRefusedByKey) {
  for (const Measure& measure :
       {Measure{.kind = Kind::end}, Measure{.kind = Kind::exponent},
        Measure{.point = imaginary_unit}, Measure{.kind = Kind::field, .point = 1}}) {
    Problem problem = exponential_and_pole({});
    problem.results = {{"C", measure}};
    EXPECT_THAT(refusal_of([&] { return solve(problem); }), testing::StartsWith("results.C: "));
  }
}

}  // namespace
}  // namespace csie::reference
