#include "nystrom/periodic/obstacle.hpp"

#include <fmt/core.h>

#include "core/numbers.hpp"

namespace csie::nystrom::periodic {
namespace {

/// An operator with a smaller error than this is not to blame for a doubtful inverse.
constexpr double well_known = 1e-6;

std::string data_complaint(const Attempt& best, const Effort& effort) {
  const RightSide& f = effort.task.f;
  std::size_t worst = 0;
  for (std::size_t i = 1; i < f.parts.size(); ++i) {
    if (f.factors[i] * f.parts[i].error() > f.factors[worst] * f.parts[worst].error()) worst = i;
  }
  const fourier::Approximation& series = f.parts[worst];
  if (series.at_noise() && (best.wants_terms || best.budget.truncation > best.budget.right_side)) {
    const std::string subject =
        best.wants_terms || series.bandwidth(effort.task.level / f.factors[worst]) > best.nodes / 2
            ? series.key() + " and u are"
            : "u is";
    return fmt::format("{} not resolved by {} nodes", subject, best.nodes);
  }
  const auto exponents =
      effort.stages.equation()->basis()->end_exponents().value_or(std::array{0.0, 0.0});
  const bool magnified = series.at_noise() && std::max(exponents[0], exponents[1]) > 0;
  return series.explain() + (magnified ? ", which grow at a bounded end" : "");
}

std::string conditions_complaint(const Attempt& best, const Task& task) {
  const auto worst = std::max_element(task.constraints.begin(), task.constraints.end(),
                                      [](const Constraint& x, const Constraint& y) {
                                        return x.functional.error / x.functional.norm <
                                               y.functional.error / y.functional.norm;
                                      });
  if (worst->functional.error > 64 * epsilon * worst->functional.norm) {
    return worst->functional.complaint;
  }
  return fmt::format("conditions[{}] is met only roughly", best.missed_condition + 1);
}

/// The source of the largest share of the error, or nothing if that is plain rounding.
std::optional<std::string> source_of_error(const Attempt& best, const Effort& effort) {
  const ErrorTerms& budget = best.budget;
  const DominantPart& dominant = effort.stages.dominant();
  const SampledKernel& kernel = effort.stage.kernel;
  // The residual of a noisy or rough equation is no fault of the discretisation.
  const double core = budget.residual / 4;
  const double largest = std::max({budget.right_side, budget.truncation, budget.quadrature, core,
                                   budget.coefficients, budget.conditions, budget.rounding});
  if (largest < 64 * epsilon * best.amplification * effort.stage.norm) return {};
  if (largest == budget.right_side || largest == budget.truncation) {
    return data_complaint(best, effort);
  }
  if (largest == budget.quadrature ||
      (!best.trusted && kernel.error > effort.stage.uncertainty / 2)) {
    return kernel_complaint(kernel, effort.u,
                            effort.stages.equation()->basis()->end_exponents().has_value());
  }
  if (largest == budget.conditions) return conditions_complaint(best, effort.task);
  if (!dominant.complaint.empty() && (dominant.trouble || largest != core)) {
    return dominant.complaint;
  }
  if (largest != core) return {};
  if (best.overdetermined) return "f may fail a solvability condition, by too little to be sure";
  return fmt::format(
      "u is not resolved by {} nodes; the coefficients are rough or the symbol comes close to zero",
      best.nodes);
}

}  // namespace

std::string kernel_complaint(const SampledKernel& kernel, View u, bool on_interval) {
  const std::string key = kernel.rule->culprit(u);
  if (kernel.limit == Limit::rounding) return fmt::format("rounding errors in {} dominate", key);
  const std::string_view cause =
      kernel.limit == Limit::memory ? ", and more would not fit in memory"
      : kernel.limit == Limit::singular
          ? ": it is unbounded on the diagonal s = t, and must be smooth"
      : kernel.nodes() < 1024 ? ""
      : on_interval ? "; it may be singular at an end, as for an edge crack, or not smooth"
                    : "; it may be singular, not smooth or too sharply peaked";
  return fmt::format("{} is not resolved by {} nodes{}", key, kernel.nodes(), cause);
}

std::string obstacle(const Attempt& best, const Effort& effort) {
  if (!best.trusted && effort.stage.uncertainty < well_known * effort.stage.norm) {
    return "the operator is too close to a singular one, or has too many free functions, to be "
           "sure of any digit";
  }
  return source_of_error(best, effort).value_or("");
}

}  // namespace csie::nystrom::periodic
