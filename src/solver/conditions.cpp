#include "solver/conditions.hpp"

#include <fmt/core.h>

#include "core/numbers.hpp"
#include "linear/dense.hpp"

namespace csie::solver {
namespace {

/// The singular value decomposition of this many takes a second.
constexpr std::size_t most_conditions = 256;

nystrom::Functional functional_of(const Condition& condition, const std::string& key,
                                  const nystrom::Basis& basis, const Options& options) {
  if (condition.at.has_value() == condition.integral.has_value()) {
    throw InputError(key, "give either a point (at) or a weight (integral)");
  }
  if (condition.integral) return basis.integral(*condition.integral, key, options);
  const double point = condition.at.value_or(0);
  const double factor = basis.end_factor(point, key);
  return {[&basis, point, factor](View u) {
            return factor * basis.smooth_part(u, std::span(&point, 1)).front();
          },
          factor};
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
                                       const VectorSpace& space, const Options& options) {
  if (conditions.size() > most_conditions) {
    throw InputError("conditions", fmt::format("there are {}; the limit is {}", conditions.size(),
                                               most_conditions));
  }
  std::vector<Constraint> constraints;
  for (const Condition& condition : conditions) {
    const std::string key = fmt::format("conditions[{}]", constraints.size() + 1);
    if (condition.component >= space.components()) {
      throw InputError(key, fmt::format("it names a component that u does not have; there are {}",
                                        space.components()));
    }
    if (!is_finite(condition.value)) throw InputError(key, "the value is not a finite number");
    nystrom::Functional functional = functional_of(condition, key, space.basis(), options);
    if (functional.norm == 0) functional.norm = 1;
    constraints.push_back({std::move(functional), condition.component, condition.value});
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

}  // namespace csie::solver
