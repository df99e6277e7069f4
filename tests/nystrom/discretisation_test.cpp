#include <gmock/gmock.h>

#include <csie/nystrom.hpp>

#include "fourier/reference.hpp"
#include "fourier/refusal.hpp"
#include "nystrom/periodic/equation.hpp"

namespace csie::nystrom::periodic {
namespace {

/// Its coefficients are near 1, so that the discretisation does not scale it.
Problem coupled_pair() {
  const Function a = [](Complex t) { return 1.2 + 0.5 * t * imaginary_unit; };
  const Kernel k = [](Complex t, Complex s) { return std::exp(t / s + 0.3 * s); };
  return {.form = Form::cauchy,
          .a = {{a, 0.1}, {0, a}},
          .b = [](Complex t) { return 0.3 / t; },
          .k = {{0, k}, {k, 0}}};
}

TEST(DiscreteOperator, AppliesTheNystromMatrixInFourierModes) {
  const auto equation = make_equation(problem::reduce(coupled_pair()), {});
  for (const Rule rule : {Rule::szego, Rule::anti_szego, Rule::averaged}) {
    const auto a = equation->discretise(64, equation->sample_kernel(64, rule, 0));
    Array x = linear::RandomVectors()(a->size());
    for (std::size_t j = 0; j < x.size(); ++j) {
      x[j] *= std::abs(fourier::mode_number(j % 64, 64)) < 10 ? 1 : 0;
    }
    Array y = a->apply(x);
    for (const Slice series : {part(x, 0, 2), part(x, 1, 2), part(y, 0, 2), part(y, 1, 2)}) {
      fourier::synthesise(series, series);
    }
    EXPECT_LT(reference::distance(y, Nystrom(coupled_pair(), 64, rule).apply(x)), 1e-12);
  }
}

TEST(DiscreteOperator, AdjointsAreExact) {
  std::vector<Problem> problems{
      coupled_pair(), {.form = Form::hilbert, .a = imaginary_unit * 3.0, .b = [](double x) {
                         return std::sin(x);
                       }}};
  for (const End lo : {End::bounded, End::unbounded}) {
    for (const End hi : {End::bounded, End::unbounded}) {
      problems.push_back({.form = Form::interval,
                          .contour = Interval{1, 3, {lo, hi}},
                          .a = 0.5,
                          .b = 1,
                          .k = coupled_pair().k});
    }
  }
  for (const Problem& problem : problems) {
    const auto equation = make_equation(problem::reduce(problem), {});
    const auto a = equation->discretise(32, equation->sample_kernel(17, Rule::averaged, 0));
    linear::RandomVectors random;
    Array x = random(a->size());
    a->confine(x);
    const Array y = random(a->size());
    EXPECT_LT(std::abs(inner_product(y, a->apply(x)) / inner_product(a->adjoint(y), x) - 1.0),
              1e-12);
    EXPECT_LT(
        std::abs(inner_product(x, a->regularise(y)) / inner_product(a->regularise_adjoint(x), y) -
                 1.0),
        1e-12);
  }
}

TEST(Equation, IndexIsTheWindingOfTheSymbol) {
  for (const int turns : {-40, -1, 0, 3}) {
    const Function symbol = [=](Complex t) { return std::pow(t, turns) * (1.01 - t); };
    EXPECT_EQ(
        make_equation(problem::reduce({.form = Form::riemann, .G = symbol}), {})->dominant().index,
        turns);
    EXPECT_EQ(
        make_equation(problem::reduce({.form = Form::riemann, .G = {{symbol, 5}, {0, symbol}}}), {})
            ->dominant()
            .index,
        2 * turns);
  }
}

TEST(Equation, FindsAZeroThatOnlyTouches) {
  const Problem problem{
      .form = Form::cauchy, .a = [](double x) { return 2 - std::cos(x - 0.7); }, .b = 1};
  EXPECT_EQ(make_equation(problem::reduce(problem), {})->dominant().degeneracy,
            "a - b vanishes at theta = 0.7");
}

TEST(Reduce, RefusesWhatDoesNotFitTogetherByKey) {
  const Interval crack{-1, 1, {End::unbounded, End::unbounded}};
  const std::vector<std::pair<Problem, std::string>> cases{
      {{.a = 1}, "form: it is required"},
      {{.form = Form::cauchy, .a = {{1, 2}, {3}}}, "a: row 2"},
      {{.form = Form::cauchy, .a = {{1, 2}, {3, 4}}, .f = {1, 2, 3}}, "f: it has 3 entries"},
      {{.form = Form::cauchy, .a = 1, .G = 1}, "G: it belongs to the riemann form"},
      {{.form = Form::cauchy, .contour = crack, .b = 1}, "form: this form needs a closed contour"},
      {{.form = Form::interval, .contour = Interval{}, .b = 1}, "ends: "},
      {{.form = Form::interval, .contour = crack, .a = imaginary_unit, .b = 1},
       "a: on an interval"},
      {{.form = Form::interval, .contour = crack, .a = [](double t) { return t; }, .b = 1},
       "a: on an interval"}};
  for (const auto& each : cases) {
    EXPECT_THAT(refusal_of([&] { return make_equation(problem::reduce(each.first), {}); }),
                testing::StartsWith(each.second));
  }
}

}  // namespace
}  // namespace csie::nystrom::periodic
