// The one loop that refines: solve, estimate the error, and refine for its largest terms.
#pragma once

#include "nystrom/discretisation.hpp"

namespace csie::solver {

/// A trial solution, with what is known of its defect and its conflict. Each of those is either
/// certain to be the problem's own, or else counts as an error of u.
struct AssessedSolution : nystrom::TrialSolution {
  bool defect_is_certain = false;
  bool conflict_is_certain = false;

  /// The larger of the defect and the conflict, as far as they are certain.
  [[nodiscard]] double certain_shortfall() const;
  /// What they add to the error, as far as they are not.
  [[nodiscard]] double doubtful_shortfall() const;
  [[nodiscard]] double error_estimate() const;
};

/// Stops when the estimate meets the tolerance, when a certain shortfall exceeds it, or when
/// nothing can be refined any further.
AssessedSolution refine(nystrom::DiscreteProblem& problem, const Options& options);

}  // namespace csie::solver
