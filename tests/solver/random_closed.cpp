// u = u⁺ + u⁻, analytic inside and outside, so S u = u⁺ - u⁻ counterclockwise. The kernel
// g(t)/(2πi (s - w(t))) with w inside gives K u = g u⁺(w).
#include "core/numbers.hpp"
#include "solver/random_equations.hpp"

namespace csie::reference {
namespace {

/// residue/(t - at)
struct Pole {
  Complex residue;
  Complex at;

  Complex operator()(Complex t) const { return residue / (t - at); }
};

struct Unknown {
  Pole outer;
  Pole inner;
  Complex constant;
  Complex branch;  ///< times (1 - t)^power
  double power = 1;

  [[nodiscard]] Complex plus(Complex t) const {
    return constant + outer(t) + (branch == 0.0 ? 0 : branch * std::pow(1.0 - t, power));
  }
  Complex operator()(Complex t) const { return plus(t) + inner(t); }
};

/// constant + a pole on either side, which together are smaller than it on the diagonal.
struct Entry {
  Complex constant;
  Pole outer;
  Pole inner;

  Complex operator()(Complex t) const { return constant + outer(t) + inner(t); }
};

struct ClosedModel {
  ClosedModel(Dice& dice, const Recipe& given) : recipe(given), size(given.components) {
    if (recipe.curve) {
      bulge = dice.complex(dice.real(0, 0.25));
      ripple = dice.complex(dice.real(0, 0.08));
      lobes = dice.whole(2, 4);
      direction = dice.whole(0, 1) == 0 ? 1 : -1;
    }
    const double wobble = std::abs(bulge) + std::abs(ripple);
    const auto outside = [&](double gap) { return dice.complex((1 + wobble) * (1 + gap)); };
    const auto inside = [&](double gap) { return dice.complex((1 - wobble) / (1 + gap)); };
    for (std::size_t i = 0; i < size; ++i) {
      unknowns.push_back(
          {{dice.complex(1), outside(dice.power_of_ten(-1.5, 0.5))},
           {dice.complex(dice.power_of_ten(-3, 0)), inside(dice.power_of_ten(-1.5, 0.5))},
           dice.complex(1),
           recipe.rough ? dice.complex(dice.power_of_ten(-2, 0)) : 0,
           dice.real(2.2, 4.8)});
    }
    for (std::size_t k = 0; k < 2 * size * size; ++k) {
      const double modulus = (k / 2 % (size + 1) == 0 ? 1 : 0.15 / size) * dice.real(1, 3);
      const double gap = dice.power_of_ten(-0.7, 0.3);
      const double residue = modulus * dice.real(0, 0.3) * (1 - wobble) * gap / (1 + gap);
      entries.push_back({dice.complex(modulus),
                         {dice.complex(residue), outside(gap)},
                         {dice.complex(residue), inside(gap)}});
    }
    strength = recipe.kernel ? dice.complex(dice.real(0.1, 0.6)) : 0;
    contraction = dice.complex(dice.real(0.1, 0.8) * (1 - wobble) / (1 + wobble));
  }

  [[nodiscard]] Complex z(double theta) const {
    const Complex t = std::polar(1.0, direction * theta);
    return t + bulge / t + ripple * std::pow(t, lobes);
  }
  /// a + b, or a - b, which carries the winding.
  [[nodiscard]] Complex side(std::size_t which, std::size_t i, std::size_t j, Complex t) const {
    if (which == 0 && recipe.form == Form::riemann) return i == j ? 1 : 0;
    return entries[2 * (i * size + j) + which](t) *
           std::pow(t, which == 0 ? 0 : direction * recipe.index);
  }
  [[nodiscard]] Complex right_side(std::size_t i, Complex t) const {
    Complex sum = direction * 1.0 * strength * (2.0 + t) * unknowns[i].plus(contraction * t);
    for (std::size_t j = 0; j < size; ++j) {
      // The Hilbert transform treats the mean as half analytic on either side.
      const Complex half_mean = recipe.form == Form::hilbert ? unknowns[j].plus(0) / 2.0 : 0;
      sum += side(direction > 0 ? 0 : 1, i, j, t) * (unknowns[j].plus(t) - half_mean) +
             side(direction > 0 ? 1 : 0, i, j, t) * (unknowns[j].inner(t) + half_mean);
    }
    return sum;
  }

  Recipe recipe;
  std::size_t size;
  Complex bulge;
  Complex ripple;
  int lobes = 2;
  int direction = 1;
  std::vector<Unknown> unknowns;
  std::vector<Entry> entries;
  Complex strength;
  Complex contraction;
};

template <class Formula>
Function of_point(Formula formula) {
  return {[formula](const Points& at, std::span<Complex> values) {
            for (std::size_t j = 0; j < at.size(); ++j) values[j] = formula(at.t[j]);
          },
          Threads::any};
}

Matrix<Function> combination(const std::shared_ptr<const ClosedModel>& model, Complex of_c,
                             Complex of_d) {
  std::vector<std::vector<Function>> rows(model->size);
  for (std::size_t i = 0; i < model->size; ++i) {
    for (std::size_t j = 0; j < model->size; ++j) {
      rows[i].push_back(of_point([=](Complex t) {
        return of_c * model->side(0, i, j, t) + of_d * model->side(1, i, j, t);
      }));
    }
  }
  return rows;
}

Kernel kernel_of(const std::shared_ptr<const ClosedModel>& model) {
  return {[model](const Points& targets, const Points& sources, std::span<Complex> values) {
            for (std::size_t k = 0; k < values.size(); ++k) {
              const Complex t = targets.t[k / sources.size()];
              const Complex s = sources.t[k % sources.size()];
              values[k] = model->strength * (2.0 + t) / (s - model->contraction * t) / two_pi *
                          (sources.in_theta ? s : -imaginary_unit);
            }
          },
          Threads::any};
}

}  // namespace

Known random_closed_equation(Dice& dice, const Recipe& recipe) {
  const auto model = std::make_shared<const ClosedModel>(dice, recipe);
  Known known{{.form = recipe.form}, {}, recipe.index * static_cast<int>(model->size)};
  Problem& problem = known.problem;
  if (recipe.curve) problem.contour = Curve{[model](double theta) { return model->z(theta); }};
  std::vector<Function> exact;
  std::vector<Function> right_side;
  for (std::size_t i = 0; i < model->size; ++i) {
    exact.push_back(of_point(model->unknowns[i]));
    right_side.push_back(of_point([=](Complex t) { return model->right_side(i, t); }));
    const double first = dice.real(-pi, pi);
    for (int k = 0; k < recipe.index; ++k) {
      const double theta = first + two_pi * k / recipe.index;
      problem.conditions.push_back(
          {.at = theta, .value = model->unknowns[i](model->z(theta)), .component = i});
    }
  }
  known.exact = exact;
  if (recipe.form == Form::riemann) {
    problem.G = combination(model, 0, 1);
    problem.g = right_side;
    return known;
  }
  const Complex half = recipe.form == Form::hilbert ? -0.5 * imaginary_unit : 0.5;
  problem.a = combination(model, 0.5, 0.5);
  problem.b = combination(model, half, -half);
  problem.f = right_side;
  if (recipe.kernel) problem.k = kernel_of(model);
  return known;
}

}  // namespace csie::reference
