#include "solver/verdict.hpp"

#include <fmt/core.h>

#include "core/numbers.hpp"

namespace csie::solver {
namespace {

/// From here on, it is the equation that makes the error large rather than its data.
constexpr double large_amplification = 300;
/// An operator with a smaller error than this is not to blame for a doubtful inverse.
constexpr double well_known = 1e-6;

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string freedom(std::size_t nullity) {
  return fmt::format(
      "the solution is not unique: there {} {}, which {} would fix; u is the solution of least "
      "norm",
      nullity == 1 ? "is" : "are", counted(nullity, "free function"),
      counted(nullity, "more condition"));
}

std::string data_complaint(const Attempt& best, const Effort& effort,
                           detail::SolutionData& solution) {
  const nystrom::RightSide& f = effort.task.f;
  std::size_t worst = 0;
  for (std::size_t i = 1; i < f.parts.size(); ++i) {
    if (f.factors[i] * f.parts[i].error() > f.factors[worst] * f.parts[worst].error()) worst = i;
  }
  const fourier::Approximation& series = f.parts[worst];
  if (series.at_noise() && (best.wants_terms || best.budget.cut > best.budget.data)) {
    const std::string subject =
        best.wants_terms || series.bandwidth(effort.task.level / f.factors[worst]) > best.nodes / 2
            ? series.key() + " and u are"
            : "u is";
    return fmt::format("{} not resolved by {} nodes", subject, best.nodes);
  }
  if (!series.at_noise()) {
    solution.trouble = solution.space.basis().point_at(series.trouble().theta);
  }
  const auto exponents = solution.space.basis().end_exponents().value_or(std::array{0.0, 0.0});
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
std::optional<std::string> source_of_error(const Attempt& best, const Effort& effort,
                                           detail::SolutionData& solution) {
  const Budget& budget = best.budget;
  const nystrom::DominantPart& dominant = effort.stages.dominant();
  const SampledKernel& kernel = effort.stage.kernel;
  // The residual of a noisy or rough equation is no fault of the discretisation.
  const double core = budget.core / 4;
  const double largest = std::max({budget.data, budget.cut, budget.kernel, core,
                                   budget.coefficients, budget.conditions, budget.rounding});
  if (largest < 64 * epsilon * best.amplification * effort.stage.norm) return {};
  if (largest == budget.data || largest == budget.cut) {
    return data_complaint(best, effort, solution);
  }
  if (largest == budget.kernel || (!best.trusted && kernel.error > effort.stage.uncertainty / 2)) {
    return kernel_complaint(kernel, best.u, solution.space.basis().end_exponents().has_value());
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

std::string complaint(const Attempt& best, const Effort& effort, detail::SolutionData& solution) {
  if (!best.trusted && effort.stage.uncertainty < well_known * effort.stage.norm) {
    return "the operator is too close to a singular one, or has too many free functions, to be "
           "sure of any digit";
  }
  std::string source = source_of_error(best, effort, solution).value_or("rounding dominates");
  const double amplification = best.amplification * effort.stage.norm;
  if (!best.trusted || amplification < large_amplification) return source;
  return fmt::format("{}; the problem is ill-conditioned, and multiplies errors by about {:.0e}",
                     source, amplification);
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

void conclude(Attempt best, const Effort& effort, detail::SolutionData& solution) {
  const Options& options = effort.stages.options();
  best.nodes = options.nodes.value_or(best.nodes);
  solution.nodes = best.nodes;
  solution.error_estimate = std::isnan(best.estimate()) ? infinity : best.estimate();
  solution.residual = norm(best.residual);
  if (solution.error_estimate <= options.tolerance) {
    solution.message =
        best.free.empty() ? "the error estimate meets the tolerance" : freedom(best.free.size());
    if (best.is_zero) solution.error_estimate = 0;
  } else {
    solution.status = Status::not_converged;
    solution.message =
        fmt::format("the error estimate {:.1e} misses the tolerance {:g}: {}",
                    solution.error_estimate, options.tolerance, complaint(best, effort, solution));
    if (!best.free.empty() && best.trusted)
      solution.message += "; also, " + freedom(best.free.size());
  }
  solution.u = std::move(best.u);
  solution.unit = best.unit;
  solution.free = std::move(best.free);
}

void refuse(Attempt latest, detail::SolutionData& solution) {
  solution.status = Status::no_solution;
  solution.nodes = latest.nodes;
  if (latest.defect.size > latest.conflict.size ||
      latest.conflict.size <= latest.conflict.explained) {
    solution.residual = latest.defect.size;
    solution.message = fmt::format(
        "the right side fails a solvability condition: the best u leaves "
        "a defect of {:.2g} of its size",
        solution.residual);
    if (solution.space.basis().end_exponents() && solution.equation->dominant().index < 0) {
      solution.message += "; u may have to be unbounded at an end";
    }
    solution.defect = std::move(latest.residual);
    return;
  }
  solution.residual = latest.conflict.size;
  solution.message = fmt::format(
      "the conditions conflict with each other or with the equation: "
      "conditions[{}] is missed by {:.2g} of the size of u",
      latest.missed_condition + 1, solution.residual);
}

}  // namespace csie::solver
