#include "nystrom/periodic/conditions.hpp"

#include <fmt/core.h>

#include "core/numbers.hpp"
#include "linear/dense.hpp"
#include "nystrom/periodic/measures.hpp"

namespace csie::nystrom::periodic {
namespace {

/// The singular value decomposition of this many takes a second.
constexpr std::size_t most_conditions = 256;

Measure measure_of(const Condition& condition, const std::string& key) {
  if (condition.at.has_value() + condition.integral.has_value() + condition.measure.has_value() !=
      1) {
    throw InputError(key, "give either a point (at), a weight (integral) or another measure");
  }
  if (condition.at) return {.point = *condition.at, .component = condition.component};
  if (condition.integral) {
    return {.kind = Measure::Kind::integral,
            .component = condition.component,
            .weight = *condition.integral};
  }
  if (condition.measure->kind == Measure::Kind::exponent) {
    throw InputError(key, "an exponent follows from the equation, and cannot be prescribed");
  }
  return *condition.measure;
}

/// The constraint's left side, scaled so that it is at most the height of x.
Complex left_side(const Constraint& constraint, const VectorSpace& space, View x) {
  return constraint.functional.of(space.component(x, constraint.component)) /
         constraint.functional.norm;
}

/// An orthonormal basis of the same space that does not depend on the one given, and is real if it
/// can be: each function in turn is the one that is largest at a single point.
linear::Columns canonical(const VectorSpace& space, const linear::Columns& functions) {
  const std::size_t count = functions.size();
  const std::vector<double> points = space.basis().survey(2 * count + 5);
  linear::Columns rows(points.size() * space.components(), Array(count));
  for (std::size_t j = 0; j < count; ++j) {
    for (std::size_t i = 0; i < space.components(); ++i) {
      const Array values = space.basis().smooth_part(space.component(functions[j], i), points);
      for (std::size_t p = 0; p < points.size(); ++p) {
        rows[i * points.size() + p][j] = std::conj(values[p]);
      }
    }
  }
  linear::Columns weights;
  linear::Columns result;
  while (weights.size() < count) {
    const auto longest = std::max_element(rows.begin(), rows.end(),
                                          [](View x, View y) { return norm(x) < norm(y); });
    if (linear::extend_span(weights, *longest).back() == 0.0) return functions;
    for (Array& row : rows) add_multiple(-inner_product(weights.back(), row), weights.back(), row);
    result.push_back(linear::combine(functions, weights.back()));
  }
  return result;
}

}  // namespace

std::vector<Constraint> constraints_of(const std::vector<Condition>& conditions,
                                       const VectorSpace& space, View at_infinity,
                                       const Options& options) {
  if (conditions.size() > most_conditions) {
    throw InputError("conditions", fmt::format("there are {}; the limit is {}", conditions.size(),
                                               most_conditions));
  }
  std::vector<Constraint> constraints;
  for (const Condition& condition : conditions) {
    const std::string key = fmt::format("conditions[{}]", constraints.size() + 1);
    const Measure measure = measure_of(condition, key);
    if (!is_finite(condition.value)) throw InputError(key, "the value is not a finite number");
    Functional functional = functional_of(measure, key, space, options);
    if (functional.norm == 0) functional.norm = 1;
    const Complex offset =
        measure.kind == Measure::Kind::field ? at_infinity[measure.component] : 0;
    constraints.push_back({std::move(functional), measure.component, condition.value - offset});
  }
  return constraints;
}

double size_demanded(const Constraint& constraint, const VectorSpace& space) {
  return std::abs(constraint.value) / constraint.functional.norm /
         space.scale(constraint.component);
}

Choice choose(const VectorSpace& space, std::span<const Constraint> constraints, View u,
              double unit, const linear::Columns& null_space, double noise) {
  // The conditions are met in scaled unknowns, where the null vectors are balanced.
  const std::size_t nullity = null_space.size();
  linear::Dense matrix(constraints.size(), nullity);
  Array missing(constraints.size());
  for (std::size_t i = 0; i < constraints.size(); ++i) {
    const Constraint& constraint = constraints[i];
    missing[i] =
        constraint.value / constraint.functional.norm / space.scale(constraint.component) / unit -
        left_side(constraint, space, u);
    for (std::size_t j = 0; j < nullity; ++j) {
      matrix(i, j) = left_side(constraint, space, null_space[j]);
    }
  }
  const linear::Svd factors = linear::svd(matrix);

  Choice choice{.correction = Array(nullity == 0 ? 0 : null_space.front().size(), 0.0), .free = {}};
  const std::size_t length = space.length(choice.correction);
  linear::WeightedSpan free([&](View x) { return space.weigh(x, length); });
  std::size_t rank = 0;
  for (std::size_t j = 0; j < nullity; ++j) {
    const Array z = linear::combine(null_space, factors.v.column(j));
    const double height = space.height(z).scaled;
    if (j >= constraints.size() || factors.values[j] <= noise * height) {
      free.extend(z);
      continue;
    }
    const Array direction = factors.u.column(j);
    const Complex along = inner_product(direction, missing);
    add_multiple(along / factors.values[j], z, choice.correction);
    add_multiple(-along, direction, missing);
    choice.sensitivity = std::hypot(choice.sensitivity, height / factors.values[j]);
    ++rank;
  }
  choice.redundant = rank < constraints.size();
  for (std::size_t i = 0; i < constraints.size() && choice.redundant; ++i) {
    if (std::abs(missing[i]) < choice.mismatch) continue;
    choice.mismatch = std::abs(missing[i]);
    choice.missed = i;
  }
  if (free.columns().empty()) return choice;

  Array weighed = space.weigh(u, length);
  add_multiple(1, space.weigh(choice.correction, length), weighed);
  for (const Array& z : free.columns()) {
    add_multiple(-inner_product(z, weighed), z, choice.correction);
  }
  choice.free = canonical(space, free.columns());
  return choice;
}

}  // namespace csie::nystrom::periodic
