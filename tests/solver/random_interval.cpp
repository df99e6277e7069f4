// On [-1, 1], u = (1 - x)^α (1 + x)^β/(x - p). With X(z) = (z - 1)^α (z + 1)^β, and P the principal
// parts of X(z)/(z - p) at p and at infinity,
//   1/π ∫ u(s)/(s - z) ds = (X(z)/(z - p) - P(z))/sin πα,  and  -cot(πα) u + S u = -P/sin πα.
#include "core/numbers.hpp"
#include "solver/random_equations.hpp"

namespace csie::reference {
namespace {

struct IntervalModel {
  IntervalModel(Dice& dice, const Recipe& recipe) : size(recipe.components) {
    const double fraction = dice.whole(0, 2) == 0 ? 0.5 : dice.whole(100, 924) / 1024.0;
    const double length = std::exp2(dice.whole(-12, 12));
    interval.lo = length * dice.whole(-2, 1);
    interval.hi = interval.lo + 2 * length;
    for (End& end : interval.ends) end = dice.whole(0, 1) == 0 ? End::bounded : End::unbounded;
    alpha = interval.ends[1] == End::bounded ? fraction : fraction - 1;
    beta = interval.ends[0] == End::bounded ? 1 - fraction : -fraction;
    for (std::size_t i = 0; i < size; ++i) {
      const Complex w = std::polar(1 + dice.power_of_ten(-1, 0.5), dice.real(0, pi));
      poles.push_back((w + 1.0 / w) / 2.0);
    }
    for (std::size_t k = 0; k < size * size; ++k) {
      constants.push_back(dice.complex(k % (size + 1) == 0 ? dice.real(1, 2) : 0.3 / size));
    }
    slope = dice.whole(0, 1) == 0 ? 0 : dice.complex(0.5);
    strength = recipe.kernel ? dice.complex(dice.real(0.05, 0.4)) : 0;
    depth = dice.real(0.3, 2);
  }

  [[nodiscard]] double half_length() const { return (interval.hi - interval.lo) / 2; }
  [[nodiscard]] double x(double t) const {
    return (t - (interval.lo + half_length())) / half_length();
  }
  [[nodiscard]] Complex canonical(Complex z) const {
    return std::pow(z - 1.0, alpha) * std::pow(z + 1.0, beta);
  }
  [[nodiscard]] Complex principal(std::size_t i, Complex z) const {
    return canonical(poles[i]) / (z - poles[i]) + (alpha + beta > 0.5 ? 1.0 : 0.0);
  }
  [[nodiscard]] Complex u(std::size_t i, double t) const {
    return std::pow((interval.hi - t) / half_length(), alpha) *
           std::pow((t - interval.lo) / half_length(), beta) / (x(t) - poles[i]);
  }
  [[nodiscard]] Complex b(std::size_t i, std::size_t j, double t) const {
    return constants[i * size + j] * (1.0 + slope * x(t));
  }
  /// Where the kernel has its pole: below the interval, while those of u are above.
  [[nodiscard]] Complex image(double t) const { return {0.7 * x(t), -depth}; }
  [[nodiscard]] Complex right_side(std::size_t i, double t) const {
    const Complex z = image(t);
    Complex sum = strength * (canonical(z) / (z - poles[i]) - principal(i, z));
    for (std::size_t j = 0; j < size; ++j) sum -= b(i, j, t) * principal(j, x(t));
    return sum / std::sin(pi * alpha);
  }
  [[nodiscard]] double end_error(const Ends& found) const {
    const std::array<double, 2> factors{std::exp2(alpha) / std::pow(half_length(), beta),
                                        std::exp2(beta) / std::pow(half_length(), alpha)};
    double error = 0;
    double largest = 0;
    for (std::size_t i = 0; i < size; ++i) {
      largest = std::max(largest, 1 / std::abs(std::clamp(poles[i].real(), -1.0, 1.0) - poles[i]));
      for (std::size_t end = 0; end < 2; ++end) {
        error = std::max(error, std::abs(found.coefficients[i][end] / factors[end] -
                                         1.0 / (2.0 * end - 1 - poles[i])));
      }
    }
    return error / largest;
  }

  std::size_t size;
  Interval interval;
  double alpha;
  double beta;
  std::vector<Complex> poles;
  std::vector<Complex> constants;
  Complex slope;
  Complex strength;
  double depth;
};

}  // namespace

Known random_interval_equation(Dice& dice, const Recipe& recipe) {
  const auto model = std::make_shared<const IntervalModel>(dice, recipe);
  const int index = -static_cast<int>(std::lround(model->alpha + model->beta));
  Known known{{.form = Form::interval, .contour = model->interval},
              {},
              index * static_cast<int>(model->size)};
  const double ratio = std::tan(pi * (model->alpha - std::floor(model->alpha) - 0.5));
  std::vector<std::vector<Function>> a(model->size);
  std::vector<std::vector<Function>> b(model->size);
  std::vector<Function> exact;
  std::vector<Function> right_side;
  for (std::size_t i = 0; i < model->size; ++i) {
    for (std::size_t j = 0; j < model->size; ++j) {
      a[i].emplace_back([=](double t) { return ratio * model->b(i, j, t); });
      b[i].emplace_back([=](double t) { return model->b(i, j, t); });
    }
    exact.emplace_back([=](double t) { return model->u(i, t); });
    right_side.emplace_back([=](double t) { return model->right_side(i, t); });
    if (index <= 0) continue;
    // The integral of u is the coefficient of -π/z in its Cauchy integral.
    const double point = model->interval.lo + model->half_length() * dice.real(0.2, 1.8);
    const Complex total =
        pi * model->half_length() * model->canonical(model->poles[i]) / std::sin(pi * model->alpha);
    known.problem.conditions.push_back(
        dice.whole(0, 1) == 0 ? Condition{.at = point, .value = model->u(i, point), .component = i}
                              : Condition{.integral = 1.0, .value = total, .component = i});
  }
  known.exact = exact;
  known.end_error = [model](const Solution& u) { return model->end_error(u.ends().value()); };
  known.problem.a = a;
  known.problem.b = b;
  known.problem.f = right_side;
  if (recipe.kernel) {
    known.problem.k = [model](double t, double s) {
      return model->strength / (pi * model->half_length() * (model->x(s) - model->image(t)));
    };
  }
  return known;
}

}  // namespace csie::reference
