#include <gmock/gmock.h>

#include <csie/unknowns.hpp>

#include "core/numbers.hpp"

namespace csie::test {
namespace {

using testing::HasSubstr;
using Place = Unknown::Place;
using Values = std::span<const Complex>;

Problem bounded_on(double lo, double hi, Function f) {
  return {.form = Form::interval,
          .contour = Interval{lo, hi, {End::bounded, End::bounded}},
          .b = 1.0,
          .f = std::move(f)};
}

/// u = sqrt(c² - t²)/radius has the integral pi c²/(2 radius).
Family contact(double start, double load, double radius = 1) {
  return {{{"c", start, Place::contour}}, [=](Values x) {
            Problem problem =
                bounded_on(-x[0].real(), x[0].real(), [=](double t) { return -t / radius; });
            problem.conditions = {{.integral = 1.0, .value = load}};
            return problem;
          }};
}

void expect_root(const Root& root, const std::vector<Complex>& exact) {
  ASSERT_EQ(root.solution.status(), Status::solved) << root.solution.message();
  EXPECT_THAT(root.solution.warnings(), testing::IsEmpty());
  for (std::size_t j = 0; j < exact.size(); ++j) {
    const double size = std::abs(exact[j]);
    EXPECT_LE(std::abs(root.values[j] - exact[j]), root.errors[j] + 4 * epsilon * size) << j;
    EXPECT_LE(root.errors[j], 1e-10 * size) << j;
  }
}

std::string refusal_of(const Family& family) {
  try {
    return find_root(family).solution.message();
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(Unknowns, ALengthIsFoundFromFarOffInAnyUnits) {
  for (const double c : {1e-9, 1.0, 3e7}) {
    for (const double factor : {0.01, 1.0 / 3, 1.0, 3.0, 100.0}) {
      SCOPED_TRACE(testing::Message() << c << " from " << factor);
      expect_root(find_root(contact(factor * c, pi * c * c / 2e-6, 1e-6)), {c});
    }
  }
}

// The equilibrium measure of the potential (t - 1)² lies on 1 ± sqrt 2.
TEST(Unknowns, BothEndsOfASupportAreFound) {
  const auto problem = [](Values x) {
    Problem support = bounded_on(x[0].real(), x[1].real(), [](double t) { return (1 - t) / pi; });
    support.conditions = {{.integral = 1.0, .value = 1.0}};
    return support;
  };
  for (const auto& [lo, hi] : {std::pair{-1.0, 1.0}, {0.0, 7.0}, {-0.14, 0.8}}) {
    expect_root(find_root({{{"lo", lo, Place::contour}, {"hi", hi, Place::contour}}, problem}),
                {1 - std::sqrt(2.0), 1 + std::sqrt(2.0)});
  }
}

// f must have the mean 0 in Chebyshev's weight, in which t² has the mean 1/2.
TEST(Unknowns, ALinearOneTakesAFewSolvesAndMayBeComplex) {
  for (const Complex factor : {Complex(1), Complex(2, -3), Complex(1e12), Complex(1e-12)}) {
    int solves = 0;
    const Root root = find_root(
        {{{"C", 0.0}}, [&](Values x) {
           ++solves;
           return bounded_on(-1, 1, [C = x[0], factor](double t) { return C - factor * t * t; });
         }});
    expect_root(root, {factor / 2.0});
    EXPECT_EQ(root.values[0].imag() == 0, factor.imag() == 0);
    EXPECT_LE(solves, std::abs(factor) == 1 ? 5 : 8) << factor;
  }
}

TEST(Unknowns, OneInTheRightSideAloneLeavesTheOperatorAsItIs) {
  std::size_t calls = 0;
  // The kernel is odd in t, so it does not change the mean that C must balance.
  const auto problem = [&](Values x) {
    Problem equation = bounded_on(-1, 1, [C = x[0]](double t) { return C - t * t + t; });
    equation.k = [&](double t, double s) {
      ++calls;
      return 0.1 * std::sin(t) * std::exp(s);
    };
    return equation;
  };
  expect_root(find_root({{{"C", 0.0}}, problem}), {0.5});
  const std::size_t without_sharing = std::exchange(calls, 0);
  expect_root(find_root({{{"C", 0.0, Place::right_side}}, problem}), {0.5});
  EXPECT_LT(calls, 0.8 * without_sharing);
}

TEST(Unknowns, OneOnTheCircleMeetsASolvabilityCondition) {
  expect_root(find_root({{{"mean", 1.0}},
                         [](Values x) -> Problem {
                           return {.form = Form::hilbert, .b = 1.0, .f = [m = x[0]](double theta) {
                                     return std::exp(std::cos(theta)) - m * m;
                                   }};
                         }}),
              {std::sqrt(std::cyl_bessel_i(0.0, 1.0))});
}

TEST(Unknowns, ARootAtWhichUVanishesIsExact) {
  const Root root = find_root({{{"C", 0.3}}, [](Values x) { return bounded_on(-1, 1, x[0]); }});
  EXPECT_EQ(root.solution.status(), Status::solved);
  EXPECT_EQ(root.values[0], 0.0);
}

TEST(Unknowns, ThoseThatNothingDeterminesAreNamed) {
  const auto with_mean = [](Complex mean, Complex slope) {
    return bounded_on(-1, 1, [=](double t) { return mean + slope * t - t * t; });
  };
  EXPECT_THAT(
      refusal_of({{{"A", 1.0}, {"B", 1.0}}, [&](Values x) { return with_mean(x[0], x[1]); }}),
      HasSubstr("unknowns.B: nothing determines 'B':"));
  EXPECT_THAT(
      refusal_of({{{"A", 1.0}, {"B", 2.0}}, [&](Values x) { return with_mean(x[0] * x[1], 0); }}),
      HasSubstr("nothing determines 'A' and 'B'"));
  EXPECT_THAT(refusal_of({{{"c", 1.0, Place::contour}},
                          [](Values x) {
                            return bounded_on(-x[0].real(), x[0].real(),
                                              [](double t) { return t; });
                          }}),
              HasSubstr("nothing determines 'c'"));
}

TEST(Unknowns, ARealProblemWithoutARealRootIsNotConverged) {
  int solves = 0;
  const Root root = find_root({{{"x", 1.0}}, [&](Values x) {
                                 ++solves;
                                 return bounded_on(-1, 1, 1.0 + x[0] * x[0]);
                               }});
  EXPECT_EQ(root.solution.status(), Status::not_converged);
  EXPECT_THAT(root.solution.message(), HasSubstr("no root was found"));
  EXPECT_EQ(root.values[0].imag(), 0);
  EXPECT_LT(solves, 400);
}

TEST(Unknowns, AResultMayLieOffTheContourOfTheStart) {
  Family family = contact(0.5, pi * 2);
  family.problem = [problem = family.problem](Values x) {
    Problem with_result = problem(x);
    with_result.results = {{"u", {.point = 1.2}}};
    return with_result;
  };
  EXPECT_NEAR(find_root(family).solution.results().at(0).real(), 1.6, 1e-11);
}

TEST(Unknowns, BadInputAtTheStartIsTheUsers) {
  EXPECT_THROW(static_cast<void>(find_root(contact(-1, 1))), InputError);
  EXPECT_THAT(refusal_of({{{"c", Complex(1, 1), Place::contour}}, contact(1, 1).problem}),
              HasSubstr("real"));
}

TEST(Sweep, EachSearchStartsFromTheLastRoot) {
  Sweep sweep;
  for (const double c : {1.0, 1.1, 1.2}) {
    Family family = contact(5, pi * c * c / 2);
    std::optional<double> start;
    family.problem = [&, problem = family.problem](Values x) {
      if (!start) start = x[0].real();
      return problem(x);
    };
    expect_root(sweep.find_root(family), {c});
    EXPECT_NEAR(start.value(), c == 1 ? 5 : c - 0.1, 1e-9);
  }
}

}  // namespace
}  // namespace csie::test
