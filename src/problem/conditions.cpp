#include "problem/conditions.hpp"

#include <fmt/format.h>

#include "core/limits.hpp"
#include "core/numbers.hpp"

namespace csie::problem {
namespace {

Measure measure_of(const Condition& condition, const std::string& key) {
  const std::array given{condition.at.has_value(), condition.integral.has_value(),
                         condition.measure.has_value()};
  if (std::ranges::count(given, true) != 1) {
    throw InputError(key, "give either a point (at), a weight (integral) or another measure");
  }
  if (condition.at) return {Measure::Kind::at, *condition.at, condition.component};
  if (condition.integral) {
    return {Measure::Kind::integral, {}, condition.component, *condition.integral};
  }
  if (condition.measure->kind == Measure::Kind::exponent) {
    throw InputError(key, "an exponent belongs to the equation, and cannot be prescribed");
  }
  return *condition.measure;
}

}  // namespace

void check_measure(const KeyedMeasure& measure, std::size_t components, std::size_t pieces) {
  if (measure.measure.component >= components) {
    throw InputError(measure.key, fmt::format("it names a component that u does not have; there "
                                              "are {}",
                                              components));
  }
  if (measure.measure.piece.value_or(0) >= pieces) {
    throw InputError(measure.key, pieces == 1
                                      ? "the contour has only one piece"
                                      : fmt::format("the contour has only {} pieces", pieces));
  }
}

std::vector<Prescription> conditions_of(std::span<const Condition> conditions,
                                        std::size_t components, std::size_t pieces) {
  std::size_t count = 0;
  for (const Condition& condition : conditions) count += condition.on_each_piece ? pieces : 1;
  if (count > limits::conditions_per_piece * pieces) {
    throw InputError("conditions", fmt::format("there are {}; the limit is {} for each piece",
                                               count, limits::conditions_per_piece));
  }
  std::vector<Prescription> all;
  for (std::size_t j = 0; j < conditions.size(); ++j) {
    const std::string key = fmt::format("conditions[{}]", j + 1);
    Prescription one{{measure_of(conditions[j], key), key}, conditions[j].value};
    check_measure(one, components, pieces);
    if (!is_finite(one.value)) throw InputError(key, "the value is not a finite number");
    const bool repeats = conditions[j].on_each_piece && pieces > 1;
    if (repeats &&
        (one.measure.kind != Measure::Kind::integral || one.measure.from || one.measure.to)) {
      throw InputError(key, "only an integral over whole pieces can be repeated for each piece");
    }
    for (std::size_t piece = 0; piece < (repeats ? pieces : 1); ++piece) {
      if (repeats) one.measure.piece = piece;
      all.push_back(one);
    }
  }
  return all;
}

}  // namespace csie::problem
