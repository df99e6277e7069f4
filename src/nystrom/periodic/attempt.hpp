// One solve at one resolution, and the account of its error.
//
// The error of u is A⁺ times the part of f - A u that the discretisation does not see or does not
// remove. Each source of that is bounded in the maximum norm, and multiplied by twice |A⁺|.
#pragma once

#include "nystrom/discretisation.hpp"
#include "nystrom/periodic/conditions.hpp"
#include "nystrom/periodic/stage.hpp"

namespace csie::nystrom::periodic {

/// The right side and the conditions, with u = unit * the scaled unknowns.
struct Task {
  RightSide f;
  std::span<const Constraint> constraints;
  double unit = 1;
  /// f is resolved to this, in scaled units.
  double level = 0;
};

struct Attempt {
  Array u;
  linear::Columns free;
  double unit = 1;
  std::size_t nodes = 0;
  ErrorTerms budget;
  /// What the errors of the data are multiplied by.
  double amplification = 1;
  /// False if A is too uncertain for the size of A⁺ to be known.
  bool trusted = true;
  bool is_zero = false;
  /// Whether a longer series would lessen ErrorTerms::right_side, with the samples of f that there
  /// are.
  bool wants_terms = false;
  /// Whether the equation or the conditions could have been unsolvable.
  bool overdetermined = false;

  Array residual;  ///< in units of the norm of f
  double residual_unit = 1;
  Shortfall defect;
  Shortfall conflict;
  std::size_t missed_condition = 0;
};

/// Extends the stage's subspace. `aim` is the relative error at which the linear solve may stop.
Attempt attempt(const Stages& stages, Stage& stage, const VectorSpace& space, const Task& task,
                double aim);

}  // namespace csie::nystrom::periodic
