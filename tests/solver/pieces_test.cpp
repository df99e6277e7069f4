// Pieces whose data are callables, in which csie cannot look for breaks.
#include "solver/examples.hpp"

namespace csie::reference {
namespace {

const Options to_nine_digits{.tolerance = 1e-9};

/// A plate with the Kutta condition, whose one result is its lift ∫ u.
Problem plate_with(const Function& f, std::vector<Complex> breaks) {
  return {.form = Form::interval,
          .b = 1,
          .f = f,
          .pieces = {{Shape::interval(-1, 1), {End::unbounded, End::bounded}, std::move(breaks)}},
          .results = {{"lift", {.kind = Measure::Kind::integral}}}};
}

double half_flap(double t) { return t > 0.5 ? -1 : 0; }

void expect_result(const Solution& u, Complex value) {
  ASSERT_EQ(u.status(), Status::solved) << u.message();
  EXPECT_LE(std::abs(u.results().front() / value - 1.0), u.error_estimate() + 2e-15);
}

TEST(Pieces, ADeclaredJumpIsAVertex) {
  const Solution u = solve(plate_with(half_flap, {0.5}), to_nine_digits);
  expect_result(u, pi / 3 + std::sqrt(0.75));
  EXPECT_THAT(u.vertices(), testing::Contains(testing::Field(&Vertex::at, Complex(0.5))));
}

TEST(Pieces, AnUndeclaredJumpIsNotConvergedAndNamed) {
  const Function flap = [](double t) { return t > 0.37 ? -1 : 0; };
  const Solution u = solve(plate_with(flap, {}), to_nine_digits);
  expect_outcome(u, Status::not_converged, "t = 0.37");
  EXPECT_THAT(u.message(), HasSubstr("breaks"));
}

TEST(Pieces, ABreakOffItsPieceIsRefused) {
  EXPECT_THAT(refusal_of([] { return solve(plate_with(-1, {1.5})); }), HasSubstr("breaks"));
}

TEST(Pieces, OneSolverTakesSmoothAndJumpingRightSides) {
  const Solver solver(plate_with(0, {0.5}), to_nine_digits);
  expect_result(solver.solve(-1), pi);
  expect_result(solver.solve(half_flap), pi / 3 + std::sqrt(0.75));
  expect_result(solver.solve([](double t) { return Complex(0, t); }), Complex(0, -pi / 2));
}

TEST(Pieces, ACallableKernelMayHaveAFixedSingularityAwayFromZero) {
  // An edge crack in shear is half of Griffith's: u = -x/√(1 - x²), where x = t - 2.
  const Problem edge{.form = Form::interval,
                     .b = 1,
                     .k = [](double t, double s) { return 1 / (pi * (s + t - 4)); },
                     .f = -1,
                     .pieces = {{Shape::interval(2, 3), {End::bounded, End::unbounded}}},
                     .results = {{"tip", {.kind = Measure::Kind::end, .point = 3}}}};
  expect_result(solve(edge, {.tolerance = 1e-6}), -std::sqrt(0.5));
}

TEST(Pieces, ACallableKernelMayBeLogarithmicOnACallableArc) {
  // An arc of half-angle 2 has the capacity sin 1, and |ds| = ds/(i s).
  const auto length = [](Complex s) { return 1.0 / (imaginary_unit * s); };
  const Problem charged{
      .form = Form::cauchy,
      .k = [=](Complex t, Complex s) { return std::log(std::abs(s - t)) * length(s); },
      .f = 1,
      .pieces = {{Shape::arc([](double x) { return std::polar(1.0, x); }, -2, 2),
                  {End::unbounded, End::unbounded}}},
      .results = {{"charge", {.kind = Measure::Kind::integral, .weight = length}}}};
  expect_result(solve(charged, {.tolerance = 1e-6}), 1 / std::log(std::sin(1.0)));
}

TEST(Pieces, EachPieceHasItsOwnDataAndItsOwnCondition) {
  // Φ = 1/√((z² - 1)(z² - 4)) has opposite charges on the two pieces.
  const auto root = [](double t) { return std::sqrt((t * t - 1) * (4 - t * t)); };
  Problem strips{.form = Form::interval, .b = 1, .f = 7};
  for (const double lo : {-2, 1}) {
    strips.pieces.push_back(
        {.shape = Shape::interval(lo, lo + 1), .ends = crack.ends, .f = List<Function>(0)});
    strips.conditions.push_back({.at = lo + 0.5, .value = std::copysign(1 / root(1.5), lo)});
  }
  const Solution u = solve(strips);
  EXPECT_EQ(u.index(), 2);
  ASSERT_EQ(u.status(), Status::solved) << u.message();
  EXPECT_LT(std::abs(u(-1.25) + 1 / root(1.25)), 1e-12);
  EXPECT_LT(std::abs(u.measure({.kind = Measure::Kind::integral})), 1e-12);
}

}  // namespace
}  // namespace csie::reference
