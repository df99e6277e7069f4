#include <thread>

#include "solver/examples.hpp"
#include "solver/random_equations.hpp"

namespace csie::reference {
namespace {

std::vector<double> equispaced(std::size_t n) {
  std::vector<double> angles;
  for (std::size_t j = 0; j < n; ++j) angles.push_back(two_pi * j / n);
  return angles;
}

Complex mean_product(std::span<const Complex> x, std::span<const Complex> y) {
  Complex sum = 0;
  for (std::size_t j = 0; j < x.size(); ++j) sum += std::conj(x[j]) * y[j];
  return sum / static_cast<double>(x.size());
}

/// G = t^κ X⁺/X⁰ with X⁺ = exp(p t) and X⁰ = exp(q/t), and g = X⁺ (w⁺ + w⁻) for given parts of w.
/// Then u = X⁺ w⁺ + X⁻ w⁻ with X⁻ = X⁺/G, and the null space is (X⁺ - X⁻) t^j for j < κ.
TEST(Index, AgreesWithTheClosedForm) {
  Dice dice(7);
  const std::vector<double> angles = equispaced(128);
  for (int index = -6; index <= 6; ++index) {
    const Complex p = dice.complex(0.8);
    const Complex q = dice.complex(0.5);
    const auto plus = [=](Complex t) { return std::exp(p * t); };
    const auto minus = [=](Complex t) { return std::exp(q / t) * std::pow(t, -index); };
    const auto inner = [](Complex t) { return 1.0 / (2.0 - t); };
    const auto outer = [=](Complex t) { return std::pow(t, std::min(index, 0)) / (t - 0.4); };
    Problem problem{.form = Form::riemann,
                    .G = [=](Complex t) { return plus(t) / minus(t); },
                    .g = [=](Complex t) { return plus(t) * (inner(t) + outer(t)); }};
    const Solution u = solve(problem);
    ASSERT_EQ(u.status(), Status::solved) << u.message();
    ASSERT_EQ(u.nullity(), std::max(index, 0));
    // Both the difference from the closed form and each closed null vector lie in the free span.
    for (int j = -1; j < std::max(index, 0); ++j) {
      std::vector<Complex> rest = u(angles);
      for (std::size_t k = 0; k < angles.size(); ++k) {
        const Complex t = std::polar(1.0, angles[k]);
        rest[k] = j < 0 ? rest[k] - plus(t) * inner(t) - minus(t) * outer(t)
                        : (plus(t) - minus(t)) * std::pow(t, j);
      }
      for (std::size_t which = 0; which < u.nullity(); ++which) {
        const std::vector<Complex> z = u.free_function(which, angles);
        const Complex along = two_pi * mean_product(z, rest);
        for (std::size_t k = 0; k < z.size(); ++k) rest[k] -= along * z[k];
        EXPECT_LT(std::abs(mean_product(z, u(angles))), 1e-13) << "u has the least norm";
      }
      EXPECT_LT(std::abs(mean_product(rest, rest)), 1e-24) << index << " " << j;
    }
    if (index >= 0) continue;
    problem.g = [=](Complex t) { return plus(t) * (inner(t) + 1e-8 * std::pow(t, index)); };
    expect_outcome(solve(problem, {.tolerance = 1e-10}), Status::no_solution,
                   "solvability condition");
    EXPECT_EQ(solve(problem, {.tolerance = 1e-6}).status(), Status::solved);
  }
}

TEST(Index, ZeroCanHaveFreeFunctionsAndConditions) {
  const Problem mean_removed{.form = Form::hilbert, .a = 1, .k = -1 / two_pi, .f = power_of_t(1)};
  const Solution u = solve(mean_removed);
  expect_solution(u, power_of_t(1));
  expect_outcome(u, Status::solved, "1 free function");
  EXPECT_NEAR(u.free_function(0, equispaced(1))[0].real(), 1 / std::sqrt(two_pi), 1e-14);

  Problem partial{
      .form = Form::riemann, .G = {{power_of_t(1), 0}, {0, power_of_t(-1)}}, .g = {1, 1}};
  EXPECT_EQ(solve(partial).index(), 0);
  EXPECT_EQ(solve(partial).nullity(), 1);
  partial.g = {1, power_of_t(-1)};
  EXPECT_EQ(solve(partial).status(), Status::no_solution);
}

TEST(Index, TheDefectIsTheDistanceFromTheRange) {
  const Solution u =
      solve({.form = Form::hilbert, .b = 1, .f = [](double x) { return 1 + std::sin(x); }});
  expect_outcome(u, Status::no_solution, "0.82");
  EXPECT_NEAR(u.residual(), std::sqrt(2.0 / 3), 0.005);
}

TEST(Index, AnUnresolvedRightSideIsNotUnsolvable) {
  const Function mean_zero = [](double x) { return std::abs(std::sin(x)) - 2 / pi; };
  EXPECT_EQ(solve({.form = Form::hilbert, .b = 1, .f = mean_zero}, {.max_nodes = 4096}).status(),
            Status::not_converged);
}

TEST(Index, ALargeOneIsRefused) {
  EXPECT_THAT(refusal_of([] { return solve({.form = Form::riemann, .G = power_of_t(300)}); }),
              HasSubstr("the index is 300"));
}

TEST(Conditions, MayRepeatButNotContradict) {
  Problem problem{.form = Form::hilbert,
                  .b = 1,
                  .f = [](double x) { return std::cos(x); },
                  .conditions = {{.at = 0, .value = 2}, {.integral = 1, .value = 2 * two_pi}}};
  expect_solution(solve(problem), [](double x) { return 2 + std::sin(x); });
  problem.conditions[0].value += 1e-9;
  expect_outcome(solve(problem, {.tolerance = 1e-11}), Status::no_solution, "conditions conflict");
  const Solution accepted = solve(problem, {.tolerance = 1e-8});
  EXPECT_EQ(accepted.status(), Status::solved);
  EXPECT_THAT(accepted.warnings(), testing::ElementsAre(HasSubstr("conditions conflict")));
}

TEST(Conditions, ThatSeeNoFreeFunctionLeaveItFree) {
  const Solution u =
      solve({.form = Form::hilbert,
             .b = 1,
             .f = [](double x) { return std::cos(x); },
             .conditions = {{.integral = [](double x) { return std::sin(x); }, .value = pi}}});
  expect_solution(u, [](double x) { return std::sin(x); });
  EXPECT_EQ(u.nullity(), 1);
}

TEST(Conditions, AloneGiveASolution) {
  const Solution u = solve({.form = Form::interval,
                            .contour = crack,
                            .b = 1,
                            .conditions = {{.integral = 1, .value = 1e-30 * pi}}});
  expect_solution(u, [](double t) { return 1e-30 / std::sqrt(1 - t * t); });
}

TEST(Conditions, IllFormedOnesAreRefusedByNumber) {
  for (const Condition& bad :
       {Condition{}, Condition{.at = 0, .component = 1}, Condition{.at = 1}, Condition{.at = 2}}) {
    const Problem problem{
        .form = Form::interval, .contour = crack, .b = 1, .conditions = {{.at = 0}, bad}};
    EXPECT_THAT(refusal_of([&] { return solve(problem); }), testing::StartsWith("conditions[2]: "));
  }
}

TEST(Solver, ServesManyRightSidesFromManyThreads) {
  const Solver solver({.form = Form::hilbert, .a = 2, .b = 1, .k = poisson_kernel(0.5)});
  std::vector<std::jthread> threads;
  for (int first = 1; first <= 4; ++first) {
    threads.emplace_back([&solver, first] {
      Dice dice(first);
      for (int m = first; m < 24; m += 4) {
        expect_solution(solver.solve(power_of_t(m, Complex(2 + std::pow(0.5, m), 1))),
                        power_of_t(m));
        const Known known = random_closed_equation(dice, {.index = m % 3 - 1});
        expect_solution(solve(known.problem, {.tolerance = 1e-9}), known.exact);
      }
    });
  }
}

TEST(Solver, DoesNotSampleTheOperatorAgain) {
  std::size_t calls = 0;
  const Kernel k = [&](double x, double y) { return ++calls, std::cos(x - y); };
  const Solver solver({.form = Form::hilbert, .a = 2, .k = k});
  const std::size_t prepared = calls;
  const Complex first = solver.solve(power_of_t(1, 2 + pi))(0.3);
  EXPECT_LT(std::abs(first - std::polar(1.0, 0.3)), 1e-14);
  EXPECT_EQ(solver.solve(power_of_t(1, 2 + pi))(0.3), first);
  EXPECT_EQ(calls, prepared);
}

}  // namespace
}  // namespace csie::reference
