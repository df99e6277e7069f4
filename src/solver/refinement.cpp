#include "solver/refinement.hpp"

#include "core/numbers.hpp"
#include "core/options.hpp"

namespace csie::solver {
namespace {

/// The rounding of summing u at a point.
constexpr double evaluation_rounding = 8 * epsilon;
/// A shortfall is significant at this many times what errors explain, since those are estimates.
constexpr double significance = 20;
/// Below this a shortfall is the rounding of the data, whatever their estimates say.
constexpr double least_shortfall = 128 * epsilon;
/// A true defect keeps at least this much of its size when u is refined.
constexpr double lasting_share = 0.9;
/// While a shortfall is in doubt, each round aims this much lower, which is enough to make one of
/// the size of the present errors significant.
constexpr double sharper_aim = 1 / (4 * significance);
/// A finer trial is preferred unless its estimate is this many times larger.
constexpr double tolerated_loss = 2;

bool is_significant(const nystrom::Shortfall& shortfall) {
  return shortfall.size > std::max(least_shortfall, significance * shortfall.explained);
}

class Refinement {
 public:
  Refinement(nystrom::DiscreteProblem& problem, const Options& options)
      : problem_(problem),
        options_(options),
        goal_(options.nodes ? 0 : options.tolerance),
        aim_(goal_) {}

  AssessedSolution run() {
    std::optional<AssessedSolution> best;
    for (;;) {
      AssessedSolution latest = solve_and_confirm();
      if (latest.certain_shortfall() > options_.tolerance) return latest;
      const bool again = latest.error_estimate() > goal_ && refine_after(latest);
      if (!best || latest.error_estimate() <= tolerated_loss * best->error_estimate() ||
          latest.nullity != best->nullity) {
        best = std::move(latest);
      }
      if (!again) return std::move(*best);
    }
  }

 private:
  AssessedSolution solve() {
    AssessedSolution trial{problem_.solve(aim_)};
    // A free function that is not resolved yet may still meet the conditions.
    trial.conflict_is_certain = trial.trusted && is_significant(trial.conflict);
    trial.defect_is_certain =
        is_significant(trial.defect) && trial.defect.size > lasting_share * coarser_defect_;
    report(options_, {"solving", trial.nodes, trial.error_estimate()});
    return trial;
  }

  /// A defect must outlast a finer u, which the residual of an unresolved u would not.
  AssessedSolution solve_and_confirm() {
    AssessedSolution trial = solve();
    while (is_significant(trial.defect) && !trial.defect_is_certain &&
           trial.certain_shortfall() <= options_.tolerance && problem_.refine_solution()) {
      coarser_defect_ = trial.defect.size;
      trial = solve();
    }
    return trial;
  }

  /// Returns whether another solve may do better.
  bool refine_after(const AssessedSolution& trial) {
    if (problem_.refine(aim_)) return true;
    // Smaller errors show whether a doubtful shortfall shrinks with them, or stands out from them.
    while (trial.doubtful_shortfall() > goal_ / 4 && aim_ > epsilon) {
      aim_ *= sharper_aim;
      if (problem_.refine(aim_) || aim_ <= epsilon) return true;
    }
    return false;
  }

  nystrom::DiscreteProblem& problem_;
  const Options& options_;
  double goal_;  ///< for the estimate
  double aim_;   ///< for the error terms
  /// The defect before u was last refined to test it.
  double coarser_defect_ = infinity;
};

}  // namespace

double AssessedSolution::certain_shortfall() const {
  return std::max(defect_is_certain ? defect.size : 0, conflict_is_certain ? conflict.size : 0);
}

double AssessedSolution::doubtful_shortfall() const {
  return std::hypot(
      defect_is_certain ? 0 : defect.as_error.value_or(condition_number * defect.size),
      conflict_is_certain ? 0 : conflict.as_error.value_or(conflict.size));
}

double AssessedSolution::error_estimate() const {
  const double estimate = std::hypot(errors.total(), doubtful_shortfall()) + evaluation_rounding;
  if (std::isnan(estimate)) return infinity;
  return trusted ? estimate : std::max(estimate, 1.0);
}

AssessedSolution refine(nystrom::DiscreteProblem& problem, const Options& options) {
  return Refinement(problem, options).run();
}

}  // namespace csie::solver
