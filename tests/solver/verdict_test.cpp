#include "solver/examples.hpp"

namespace csie::reference {
namespace {

TEST(Verdict, ScalingChangesNothing) {
  for (const double scale : {1e-18, 1e18}) {
    const Problem problem{.form = Form::hilbert,
                          .a = 3 * scale,
                          .b = scale,
                          .k = [=](double, double) { return scale / two_pi; },
                          .f = power_of_t(2, Complex(3, 1))};
    expect_solution(solve(problem), power_of_t(2, 1 / scale));
  }
  const Problem mixed{.form = Form::cauchy, .a = {{3e10, 1e-5}, {1e3, 4e-12}}, .f = {4e10, 5e3}};
  expect_solution(solve(mixed), {1, 1e15});
}

TEST(Verdict, ZeroHasNoError) {
  const Solution u = solve({.form = Form::hilbert, .a = 2, .b = 1, .k = poisson_kernel(0.5)});
  EXPECT_EQ(u.error_estimate(), 0);
  EXPECT_EQ(u(0.3), 0.0);
}

TEST(Verdict, SeesModesThatSmallGridsAlias) {
  for (const int m : {64, 128, 256}) {
    const Kernel onto_mode = [=](double x, double y) {
      return std::polar(1 / two_pi, m * (x - y));
    };
    const Function f = [=](double x) { return 2.0 + std::polar(3.0, m * x); };
    expect_solution(
        solve({.form = Form::hilbert, .a = 2, .k = onto_mode, .f = f}, {.tolerance = 1e-10}),
        [=](double x) { return 1.0 + std::polar(1.0, m * x); });
  }
}

TEST(Verdict, FindsAPeakOfTheKernelFarFromTheDiagonal) {
  constexpr double w = 1e5;
  const auto bump = [](double x) {
    return std::abs(x) < 0.03 ? std::sqrt(w) * std::exp(-w * x * x) : 0;
  };
  const Problem problem{
      .form = Form::hilbert,
      .a = 1,
      .k = [=](double x, double y) { return std::cos(y) + bump(x - 1) * bump(y - 2); },
      .f = [=](double x) { return 1 + std::sqrt(pi) * bump(x - 1); }};
  const Solution u = solve(problem, {.tolerance = 1e-3, .max_nodes = 8192});
  EXPECT_LE(u.true_error(1), u.error_estimate());
}

TEST(Verdict, CompressedKernelKeepsItsAccuracy) {
  const Problem problem{.form = Form::hilbert,
                        .a = 1,
                        .k = poisson_kernel(0.95),
                        .f = power_of_t(30, 1 + std::pow(0.95, 30))};
  expect_solution(solve(problem), power_of_t(30));
}

TEST(Verdict, NamesWhatIsUnresolved) {
  const Function kink = [](double x) { return 2 + std::abs(std::sin(x / 2 - 0.35)); };
  const Options few{.max_nodes = 2048};
  const Solution u = solve({.form = Form::hilbert, .a = 1, .f = kink}, few);
  expect_outcome(u, Status::not_converged,
                 "f is not resolved by 2048 nodes: it is roughest at theta = 0.7");
  EXPECT_LE(u.true_error(kink), u.error_estimate());
  expect_outcome(solve({.form = Form::hilbert, .a = kink, .b = 1, .f = 1}, few),
                 Status::not_converged, "a is not resolved");
}

TEST(Verdict, ACallableKernelMayBeLogarithmicOnTheCircle) {
  // The mean of log|sin(x/2)| is -log 2.
  const Kernel logarithm = [](double x, double y) {
    return std::log(std::abs(std::sin((x - y) / 2)));
  };
  expect_solution(solve({.form = Form::hilbert, .a = 9, .k = logarithm, .f = 1}),
                  [](double /*x*/) { return 1 / (9 - 2 * pi * std::log(2.0)); });
}

TEST(Verdict, AnUndeclaredJumpEndsEarlyWithItsPlace) {
  const Function step = [](double x) {
    return x > 0.7 && x < 2 ? 2.5 + 0.5 * std::cos((x - 0.7) / 1.3 * pi) : 2;
  };
  std::size_t most = 0;
  const Options watched{.progress = [&](const Progress& at) {
    most = std::max(most, at.nodes);
    return true;
  }};
  expect_outcome(solve({.form = Form::hilbert, .a = 1, .f = step}, watched), Status::not_converged,
                 "it jumps at theta = 0.7");
  expect_outcome(solve({.form = Form::hilbert, .a = step, .b = 1, .f = 1}, watched),
                 Status::not_converged, "it jumps at theta = 0.7");
  EXPECT_LE(most, 1U << 16U);
  const Kernel k = [](double, double y) { return y > 0.7 ? (pi - y) / 10 : 0; };
  expect_outcome(solve({.form = Form::hilbert, .a = 1, .k = k, .f = 1}), Status::not_converged,
                 "the source at theta = 0.7");
}

TEST(Verdict, SolvabilityIsJudgedToTheTolerance) {
  const Problem problem{
      .form = Form::hilbert, .b = 1, .f = [](double x) { return std::cos(x) + 3e-7; }};
  expect_outcome(solve(problem), Status::no_solution, "a tolerance of 1e-06 would accept it");
  const Solution accepted = solve(problem, {.tolerance = 1e-6});
  expect_solution(accepted, [](double x) { return std::sin(x); });
  EXPECT_THAT(accepted.warnings(), testing::ElementsAre(HasSubstr("a defect of 4.2e-07")));
}

TEST(Verdict, FixedNodesAreKeptAndJudged) {
  const Function exact = [](Complex t) { return 1.0 / (1.5 - t); };
  const Problem problem{.form = Form::cauchy, .a = 0.25, .b = 0.75, .f = exact};
  for (const std::size_t n : {1, 2, 17, 64}) {
    const Solution u = solve(problem, {.nodes = n});
    EXPECT_EQ(u.status(), Status::not_converged);
    EXPECT_EQ(u.nodes(), n);
    EXPECT_LE(u.true_error(exact), u.error_estimate());
    EXPECT_GE(u.true_error(exact), u.error_estimate() / 10);
  }
  expect_solution(solve(problem, {.nodes = 331}), exact);
}

TEST(Verdict, AnIllConditionedEquationIsNeitherSolvedNorUnsolvable) {
  for (const double gap : {0x1p-20, 0x1p-30, 0x1p-40}) {
    const Solution u = solve({.form = Form::hilbert, .a = 1, .k = (gap - 1) / two_pi, .f = 1});
    expect_outcome(u, Status::not_converged, "ill-conditioned");
    EXPECT_EQ(u.nullity(), 0);
    EXPECT_LE(u.true_error(1 / gap), u.error_estimate());
    EXPECT_LE(u.nodes(), 1024);
  }
}

TEST(Verdict, ASwingingSymbolHasNoFreeFunctionHoweverNearlySingular) {
  for (const double swing : {25, 32, 40}) {
    const Solution u = solve({.form = Form::riemann,
                              .G = [=](double x) { return std::polar(1.0, swing * std::sin(x)); },
                              .g = power_of_t(-1)});
    EXPECT_EQ(u.status(), Status::not_converged) << u.message();
    EXPECT_EQ(u.nullity(), 0);
  }
}

TEST(Verdict, AVanishingSymbolGivesNoValues) {
  const Solution u =
      solve({.form = Form::hilbert, .a = [](double x) { return 1 - std::cos(x - 2); }, .f = 1});
  expect_outcome(u, Status::not_normal, "theta = 2");
  EXPECT_FALSE(u.has_values());
  EXPECT_THROW((void)u(0), std::logic_error);
}

TEST(Verdict, PolesAreBadInput) {
  for (const double residue : {1.0, 1e-6}) {
    const Kernel k = [=](Complex t, Complex s) { return s * t + residue / (s - t); };
    EXPECT_THAT(refusal_of([&] { return solve({.form = Form::cauchy, .a = 2, .k = k, .f = 1}); }),
                HasSubstr("belongs in b"));
  }
  const Function pole = [](Complex t) { return 1.0 / (t - std::polar(1.0, 0.7)); };
  EXPECT_THAT(refusal_of([&] {
                return solve({.form = Form::cauchy, .a = 2, .f = pole}, {.max_nodes = 4096});
              }),
              testing::StartsWith("f: it has a pole"));
}

TEST(Verdict, ProgressCanCancel) {
  const Problem problem{.form = Form::hilbert, .a = 2, .k = poisson_kernel(0.5), .f = 1};
  EXPECT_THROW((void)solve(problem, {.progress = [](const Progress& at) { return at.nodes < 50; }}),
               Cancelled);
}

}  // namespace
}  // namespace csie::reference
