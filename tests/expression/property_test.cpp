// Random formulas, printed with as few brackets as the grammar allows, against std::complex.
#include <fmt/core.h>

#include <csie/expression.hpp>
#include <random>

#include "expression/evaluation.hpp"

namespace csie::test {
namespace {

/// A value with a bound on its rounding error, which is large on a branch cut or near a pole.
struct Bounded {
  Complex value;
  double error = 0;
};

enum Binding { sum, product, sign, power, atom };

struct RandomFormula {
  std::string text;
  Binding binding = atom;
  std::vector<Bounded> values{};

  [[nodiscard]] std::string operand(int least) const {
    return binding < least ? "(" + text + ")" : text;
  }
};

using Reference = Complex (*)(Complex, Complex);

/// The error grows by the slope in each of four directions, so that a jump beside the point counts.
Bounded propagate(Reference f, Bounded a, Bounded b) {
  constexpr double step = 1e-7;
  constexpr double roundings = 4e-15;
  const Complex value = f(a.value, b.value);
  double error = 0;
  for (const Complex direction : {Complex(1), Complex(-1), Complex(0, 1), Complex(0, -1)}) {
    error +=
        std::abs(f(a.value + step * direction, b.value) - value) / step * (a.error + roundings) +
        std::abs(f(a.value, b.value + step * direction) - value) / step * (b.error + roundings);
  }
  return {value, error + roundings * std::abs(value)};
}

const std::vector<std::pair<const char*, Reference>> references{
    {"sin", [](Complex z, Complex) { return std::sin(z); }},
    {"cos", [](Complex z, Complex) { return std::cos(z); }},
    {"tan", [](Complex z, Complex) { return std::tan(z); }},
    {"cot", [](Complex z, Complex) { return std::cos(z) / std::sin(z); }},
    {"sec", [](Complex z, Complex) { return 1.0 / std::cos(z); }},
    {"csc", [](Complex z, Complex) { return 1.0 / std::sin(z); }},
    {"sinh", [](Complex z, Complex) { return std::sinh(z); }},
    {"cosh", [](Complex z, Complex) { return std::cosh(z); }},
    {"tanh", [](Complex z, Complex) { return std::tanh(z); }},
    {"coth", [](Complex z, Complex) { return std::cosh(z) / std::sinh(z); }},
    {"sech", [](Complex z, Complex) { return 1.0 / std::cosh(z); }},
    {"csch", [](Complex z, Complex) { return 1.0 / std::sinh(z); }},
    {"asin", [](Complex z, Complex) { return std::asin(z); }},
    {"acos", [](Complex z, Complex) { return std::acos(z); }},
    {"atan", [](Complex z, Complex) { return std::atan(z); }},
    {"asinh", [](Complex z, Complex) { return std::asinh(z); }},
    {"acosh", [](Complex z, Complex) { return std::acosh(z); }},
    {"atanh", [](Complex z, Complex) { return std::atanh(z); }},
    {"exp", [](Complex z, Complex) { return std::exp(z); }},
    {"log", [](Complex z, Complex) { return std::log(z); }},
    {"log10", [](Complex z, Complex) { return std::log10(z); }},
    {"sqrt", [](Complex z, Complex) { return std::sqrt(z); }},
    {"conj", [](Complex z, Complex) { return std::conj(z); }},
    {"sign", [](Complex z, Complex) { return z / std::abs(z); }},
    {"abs", [](Complex z, Complex) { return Complex(std::abs(z)); }},
    {"arg", [](Complex z, Complex) { return Complex(std::arg(z)); }},
    {"re", [](Complex z, Complex) { return Complex(z.real()); }},
    {"im", [](Complex z, Complex) { return Complex(z.imag()); }}};

class FormulaMaker {
 public:
  FormulaMaker(const Grid& targets, const Grid& sources) : targets_(targets), sources_(sources) {}

  RandomFormula make(int depth) {
    if (depth == 0) return leaf();
    const RandomFormula a = make(depth - 1);
    const RandomFormula b = make(static_cast<int>(pick(depth)));
    const auto join = [&](std::string text, Binding binding, Reference f) {
      RandomFormula result{std::move(text), binding};
      for (std::size_t k = 0; k < a.values.size(); ++k) {
        result.values.push_back(propagate(f, a.values[k], b.values[k]));
      }
      return result;
    };
    switch (pick(9)) {
      case 0:
        return join(a.text + " + " + b.operand(product), sum,
                    [](Complex x, Complex y) { return x + y; });
      case 1:
        return join(a.text + " - " + b.operand(product), sum,
                    [](Complex x, Complex y) { return x - y; });
      case 2:
        return join(a.operand(product) + "*" + b.operand(sign), product,
                    [](Complex x, Complex y) { return x * y; });
      case 3:
        return join(a.operand(product) + "/" + b.operand(sign), product,
                    [](Complex x, Complex y) { return x / y; });
      case 4:
        return join(a.operand(atom) + "^" + b.operand(sign), power,
                    [](Complex x, Complex y) { return std::pow(x, y); });
      case 5:
        return join("-" + a.operand(sign), sign, [](Complex x, Complex) { return -x; });
      default:
        const auto& function = references[pick(references.size())];
        return join(fmt::format("{}({})", function.first, a.text), atom, function.second);
    }
  }

 private:
  std::size_t pick(std::size_t choices) { return random_() % choices; }

  RandomFormula leaf() {
    constexpr std::array texts{"t", "s", "theta", "sigma", "0.7", "1.3i", "3", "2.5"};
    const std::size_t which = pick(texts.size());
    RandomFormula result{texts[which]};
    for (std::size_t i = 0; i < targets_.t.size(); ++i) {
      for (std::size_t j = 0; j < sources_.t.size(); ++j) {
        const std::array<Complex, texts.size()> values{targets_.t[i],
                                                       sources_.t[j],
                                                       targets_.theta[i],
                                                       sources_.theta[j],
                                                       0.7,
                                                       {0, 1.3},
                                                       3,
                                                       2.5};
        result.values.push_back({values[which]});
      }
    }
    return result;
  }

  const Grid& targets_;
  const Grid& sources_;
  std::mt19937 random_{2409};
};

/// Low parts, though they are 0, make the formula take its compensated form.
/// On the real line, where std::complex may be on the other side of a cut, it is held to the plain
/// form.
void expect_agreement(const Grid& targets, const Grid& sources, bool with_low_parts) {
  const bool is_line = targets.t[0] == targets.theta[0];
  constexpr double meaningful = 1e-9;
  const std::vector<double> zeros(with_low_parts ? sources.t.size() : 0);
  const Points points{.t = sources.t, .theta = sources.theta, .theta_low = zeros};
  FormulaMaker maker(targets, sources);
  std::size_t compared = 0;
  for (int round = 0; round < 1000; ++round) {
    const RandomFormula formula = maker.make(1 + round % 4);
    const auto is_sure = [](const Bounded& wanted) { return wanted.error < meaningful; };
    if (std::none_of(formula.values.begin(), formula.values.end(), is_sure)) continue;
    std::vector<Complex> values(formula.values.size());
    const Kernel kernel = parse_kernel(formula.text);
    kernel(targets.points(), points, values);
    const std::vector<Complex> plain = values_of(kernel, targets, sources);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (!is_sure(formula.values[k])) continue;
      const Complex wanted = is_line ? plain[k] : formula.values[k].value;
      const double scale = is_line ? 1e-14 * std::abs(wanted) : 0;
      ASSERT_LE(std::abs(values[k] - wanted), formula.values[k].error + scale) << formula.text;
      ++compared;
    }
  }
  EXPECT_GT(compared, 8000U);
}

TEST(ExpressionProperty, RandomFormulasAgreeWithStdComplex) {
  for (const bool with_low_parts : {false, true}) {
    expect_agreement(on_circle({-2.1, 0.4, 1.3}), on_circle({-2.9, -0.8, 0.1, 0.95, 2.6}),
                     with_low_parts);
  }
  expect_agreement(on_line({-2.1, 0.4, 1.3}), on_line({-2.9, -0.8, 0.1, 0.95, 2.6}), true);
}

}  // namespace
}  // namespace csie::test
