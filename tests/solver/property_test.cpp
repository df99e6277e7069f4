// The estimate is never below the true error, and is seldom far above it. Each repetition with
// --gtest_repeat draws new equations.
#include <gtest/gtest.h>

#include "solver/random_equations.hpp"

namespace csie::reference {
namespace {

/// The known solution is itself computed in double precision.
constexpr double reference_noise = 4e-15;

void check_family(Dice& dice, int draws, const std::function<Known()>& draw) {
  std::vector<double> excess;
  int unsolved = 0;
  for (int number = 0; number < draws; ++number) {
    const Known known = draw();
    const double tolerance = std::pow(10.0, -dice.whole(3, 12));
    const Solution u =
        solve(known.problem, {.tolerance = tolerance, .rule = static_cast<Rule>(dice.whole(0, 2))});
    SCOPED_TRACE(testing::Message() << "draw " << number << " of index " << known.index << " at "
                                    << tolerance << ": " << u.message());
    ASSERT_TRUE(u.has_values());
    EXPECT_EQ(u.index(), known.index);
    EXPECT_EQ(u.nullity(), 0);
    const double error = std::max(u.true_error(known.exact), known.end_error(u));
    EXPECT_LE(error, u.error_estimate() + reference_noise);
    EXPECT_EQ(u.status() == Status::solved, u.error_estimate() <= tolerance);
    EXPECT_LE(u.error_estimate(), std::max(tolerance, 1e-7));
    unsolved += u.status() == Status::solved ? 0 : 1;
    excess.push_back(u.error_estimate() / std::max(error, 1e-16));
  }
  std::sort(excess.begin(), excess.end());
  testing::Test::RecordProperty("median_excess", std::to_string(excess[excess.size() / 2]));
  EXPECT_LE(excess[excess.size() / 2], 30);
  EXPECT_LE(unsolved, draws / 10);
}

bool coin(Dice& dice) { return dice.whole(0, 1) == 1; }

TEST(Estimate, BoundsTheErrorOnTheCircle) {
  static Dice dice(1);
  check_family(dice, 100, [] {
    return random_closed_equation(
        dice, {.form = coin(dice) ? Form::cauchy : Form::hilbert, .kernel = coin(dice)});
  });
}

TEST(Estimate, BoundsTheErrorWhenTheModesDecaySlowly) {
  static Dice dice(2);
  check_family(dice, 20,
               [] { return random_closed_equation(dice, {.kernel = coin(dice), .rough = true}); });
}

TEST(Estimate, BoundsTheErrorForAnyIndex) {
  static Dice dice(3);
  check_family(dice, 80, [] {
    const auto form = std::array{Form::cauchy, Form::hilbert, Form::riemann}.at(dice.whole(0, 2));
    return random_closed_equation(
        dice,
        {.form = form, .index = dice.whole(-6, 6), .kernel = form != Form::riemann && coin(dice)});
  });
}

TEST(Estimate, BoundsTheErrorOfSystems) {
  static Dice dice(4);
  check_family(dice, 90, [] {
    return random_closed_equation(
        dice,
        {.components = coin(dice) ? 2U : 3U, .index = dice.whole(-2, 2), .kernel = coin(dice)});
  });
}

TEST(Estimate, BoundsTheErrorOnCurves) {
  static Dice dice(5);
  check_family(dice, 90, [] {
    const bool riemann = dice.whole(0, 3) == 0;
    return random_closed_equation(dice, {.form = riemann ? Form::riemann : Form::cauchy,
                                         .curve = true,
                                         .components = dice.whole(0, 4) == 0 ? 2U : 1U,
                                         .index = dice.whole(-2, 2),
                                         .kernel = !riemann && coin(dice)});
  });
}

TEST(Estimate, BoundsTheErrorOnIntervals) {
  static Dice dice(6);
  check_family(dice, 100, [] {
    return random_interval_equation(
        dice, {.components = dice.whole(0, 3) == 0 ? 2U : 1U, .kernel = coin(dice)});
  });
}

TEST(Estimate, BoundsTheErrorWithOneTermOnEachPanel) {
  static Dice dice(8);
  for (int number = 0; number < 60; ++number) {
    const Known known = random_interval_equation(dice, {.kernel = coin(dice)});
    const Solution u = solve(known.problem, {.nodes = dice.whole(1, 4)});
    ASSERT_TRUE(u.has_values()) << u.message();
    EXPECT_LE(std::min(u.true_error(known.exact), 1.0), u.error_estimate());
  }
}

TEST(Estimate, BoundsTheErrorWithTooFewNodes) {
  static Dice dice(7);
  for (int number = 0; number < 150; ++number) {
    const Recipe recipe{.curve = dice.whole(0, 4) == 0, .index = dice.whole(-2, 2), .kernel = true};
    const Known known =
        coin(dice) ? random_closed_equation(dice, recipe) : random_interval_equation(dice, recipe);
    const Solution u = solve(
        known.problem, {.nodes = dice.whole(1, 80), .rule = static_cast<Rule>(dice.whole(0, 2))});
    SCOPED_TRACE(testing::Message() << "draw " << number << ": " << u.message());
    ASSERT_TRUE(u.has_values());
    // An estimate of 1 or more says that no digit is known.
    const double error = std::min(std::max(u.true_error(known.exact), known.end_error(u)), 1.0);
    EXPECT_LE(error, u.error_estimate() + reference_noise);
  }
}

}  // namespace
}  // namespace csie::reference
