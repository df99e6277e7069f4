// Scaling an equation, an unknown or the contour changes no verdict, index or relative error.
#include <gtest/gtest.h>

#include "solver/examples.hpp"
#include "solver/random_equations.hpp"

namespace csie::reference {
namespace {

/// Equation i is multiplied by rows_i, the unknown j by unknowns_j, and the contour by `length`.
struct Units {
  Units(Dice& dice, std::size_t size, bool of_curve)
      : length(of_curve ? dice.power_of_ten(-18, 18) : 1) {
    for (std::size_t i = 0; i < size; ++i) {
      rows.push_back(dice.power_of_ten(-18, 18));
      unknowns.push_back(dice.power_of_ten(-18, 18));
    }
  }

  [[nodiscard]] Points original(const Points& at, std::vector<Complex>& t) const {
    for (const Complex point : at.t) t.push_back(point / length);
    return {t, at.theta, at.in_theta};
  }
  [[nodiscard]] Function of(const Function& f, double factor) const {
    if (f.constant()) return factor * *f.constant();
    return {[*this, f, factor](const Points& at, std::span<Complex> values) {
              std::vector<Complex> t;
              f(original(at, t), values);
              for (Complex& value : values) value *= factor;
            },
            Threads::any};
  }
  [[nodiscard]] Kernel of(const Kernel& k, double factor) const {
    if (k.constant()) return factor / length * *k.constant();
    return {[*this, k, factor](const Points& targets, const Points& sources,
                               std::span<Complex> values) {
              std::vector<Complex> t;
              std::vector<Complex> s;
              k(original(targets, t), original(sources, s), values);
              for (Complex& value : values) value *= factor / length;
            },
            Threads::any};
  }
  template <class Entry>
  [[nodiscard]] Matrix<Entry> of(const Matrix<Entry>& matrix) const {
    if (matrix.single && matrix.rows[0][0].constant() == Complex(0)) return matrix;
    std::vector<std::vector<Entry>> result(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < rows.size(); ++j) {
        const Entry single = i == j ? matrix.rows[0][0] : Entry();
        result[i].push_back(of(matrix.single ? single : matrix.rows[i][j], rows[i] / unknowns[j]));
      }
    }
    return result;
  }
  [[nodiscard]] List<Function> of(const List<Function>& list,
                                  std::span<const double> factors) const {
    std::vector<Function> result;
    for (std::size_t i = 0; i < factors.size(); ++i)
      result.push_back(of(list.entries[i], factors[i]));
    return result;
  }
  [[nodiscard]] Problem of(Problem problem) const {
    if (problem.form == Form::riemann) {
      problem.G = of(problem.G);
      problem.g = of(problem.g, rows);
    } else {
      problem.a = of(problem.a);
      problem.b = of(problem.b);
      problem.k = of(problem.k);
      problem.f = of(problem.f, rows);
    }
    if (auto* curve = std::get_if<Curve>(&problem.contour)) curve->z = of(curve->z, length);
    for (Condition& condition : problem.conditions)
      condition.value *= unknowns[condition.component];
    return problem;
  }

  std::vector<double> rows;
  std::vector<double> unknowns;
  double length;
};

/// The largest difference of a component, in the original units, over the largest value.
double difference(const Solution& scaled, const Solution& plain, const Units& units) {
  const std::vector<double> angles{-2.9, -1.3, 0.2, 1.1, 2.4};
  double worst = 0;
  double largest = 0;
  for (std::size_t i = 0; i < plain.components(); ++i) {
    for (const double angle : angles) {
      worst = std::max(worst, std::abs(scaled(angle, i) / units.unknowns[i] - plain(angle, i)));
      largest = std::max(largest, std::abs(plain(angle, i)));
    }
  }
  return worst / largest;
}

TEST(Units, ChangeNoVerdictIndexOrRelativeError) {
  static Dice dice(21);
  for (int draw = 0; draw < 40; ++draw) {
    const auto form = std::array{Form::cauchy, Form::hilbert, Form::riemann}.at(dice.whole(0, 2));
    const Recipe recipe{.form = form,
                        .curve = form != Form::hilbert && dice.whole(0, 2) == 0,
                        .components = static_cast<std::size_t>(dice.whole(1, 3)),
                        .index = dice.whole(-2, 2),
                        .kernel = form != Form::riemann && dice.whole(0, 1) == 0};
    Problem problem = random_closed_equation(dice, recipe).problem;
    const int variant = dice.whole(0, 3);
    if (variant == 0) problem.conditions.clear();
    if (variant == 1)
      (form == Form::riemann ? problem.g : problem.f).entries.back() = [](double x) {
        return 1 / (1.5 + std::sin(x));
      };
    Units units(dice, recipe.components, recipe.curve);
    if (form == Form::riemann) units.rows = units.unknowns;

    const Options options{.tolerance = 1e-10};
    const Solution plain = solve(problem, options);
    const Solution scaled = solve(units.of(problem), options);
    SCOPED_TRACE(testing::Message() << "draw " << draw << ": " << scaled.message());
    ASSERT_EQ(scaled.status(), plain.status()) << plain.message();
    EXPECT_EQ(scaled.index(), plain.index());
    EXPECT_EQ(scaled.nullity(), plain.nullity());
    // Which solution has the least norm does depend on the units.
    if (plain.has_values() && plain.nullity() == 0) {
      EXPECT_LE(difference(scaled, plain, units), 1e-9);
    }
  }
}

TEST(Units, AOneSidedKernelIsBalancedToo) {
  for (const double s : {1e-18, 1e-8, 1e8, 1e18}) {
    const Kernel k = [=](double x, double y) { return s * std::cos(x - y) / pi; };
    const Solution u =
        solve({.form = Form::hilbert,
               .a = 2,
               .b = 1,
               .k = {{0, 0}, {k, 0}},
               .f = {[](double x) { return 2 * std::cos(x) - std::sin(x); },
                     [=](double x) { return 2 * s * (std::sin(x) + std::cos(x)); }}});
    ASSERT_EQ(u.status(), Status::solved) << u.message();
    EXPECT_NEAR(u(1.0, 0).real(), std::cos(1), 1e-13);
    EXPECT_NEAR(u(1.0, 1).real() / s, std::sin(1), 1e-13);
  }
}

TEST(Units, ADefectShowsInTheSmallestComponent) {
  const Solution u = solve({.form = Form::hilbert, .b = 1, .f = {power_of_t(1), 1e-18}});
  expect_outcome(u, Status::no_solution, "solvability condition");
}

TEST(Units, TheTwoSidesOfARiemannProblemHaveTheirOwn) {
  // Φ⁺ = e^t and Φ⁻ = -1/(s t)
  for (const double s : {1e-18, 1e-5, 1e3, 1e18}) {
    for (const Contour& contour :
         {Contour{}, Contour{Curve{[](Complex t) { return t + 0.2 / t; }}}}) {
      const Solution u = solve({.form = Form::riemann,
                                .contour = contour,
                                .G = [=](Complex t) { return s * (2.0 + t); },
                                .g = [](Complex t) { return std::exp(t) + (2.0 + t) / t; }});
      expect_solution(u, [=](Complex t) { return std::exp(t) + 1.0 / (s * t); });
    }
  }
}

TEST(Units, ALeastNormThatRoundingWouldDecideGivesWayToTheBalancedOne) {
  const Solution u = solve({.form = Form::riemann, .G = power_of_t(2, 0x1.1p-60), .g = 1});
  expect_outcome(u, Status::solved, "least norm in units");
  EXPECT_EQ(u.nullity(), 2);
  // Φ⁺ = p and G Φ⁻ = p - 1, where p² + (p - 1)²/1.0625² is least.
  const double p = 1 / (1 + 1.0625 * 1.0625);
  EXPECT_LT(std::abs(u(0.3) / std::polar((1 - p) / 0x1.1p-60, -0.6) - 1.0), 1e-13);
}

}  // namespace
}  // namespace csie::reference
