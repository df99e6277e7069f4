// One solve at one resolution, and the account of its error.
//
// The error of u is A⁺ times the part of f - A u that the discretisation does not see or does not
// remove. Each source of that is bounded in the maximum norm, and multiplied by twice |A⁺|.
#pragma once

#include "solver/conditions.hpp"
#include "solver/stage.hpp"

namespace csie::solver {

/// Shares of the error, over the largest |u|. Refinement can lessen the first three.
struct Budget {
  double data = 0;          ///< f is not resolved
  double kernel = 0;        ///< between the Szegő and anti-Szegő rules, with their blind spots
  double core = 0;          ///< the residual, and the coefficients' modes that were left out
  double coefficients = 0;  ///< the error of their series, and of the contour's
  double conditions = 0;    ///< the error of their weights, and their mismatch
  double rounding = 0;
  double cut = 0;  ///< the terms of u beyond the user's limit

  [[nodiscard]] double floor() const { return std::hypot(coefficients, conditions, rounding); }
  /// The shares are bounds, and seldom peak together: the factor 2 covers any four that do.
  [[nodiscard]] double total() const {
    return std::hypot(std::hypot(data, kernel, core), floor()) + cut;
  }
};

/// The right side and the conditions, with u = unit * the scaled unknowns.
struct Task {
  nystrom::RightSide f;
  std::span<const Constraint> constraints;
  double unit = 1;
  /// f is resolved to this, in scaled units.
  double level = 0;
};

/// A demand that no u meets: by `size`, of which errors could explain `explained`.
struct Shortfall {
  double size = 0;
  double explained = 0;
};

struct Attempt {
  Array u;
  linear::Columns free;
  double unit = 1;
  std::size_t nodes = 0;
  Budget budget;
  /// What the errors of the data are multiplied by.
  double amplification = 1;
  /// False if A is too uncertain for the size of A⁺ to be known.
  bool trusted = true;
  bool is_zero = false;
  /// Whether a longer series would lessen Budget::data, with the samples of f that there are.
  bool wants_terms = false;
  /// Whether the equation or the conditions could have been unsolvable.
  bool overdetermined = false;

  Array residual;  ///< in units of the norm of f
  Shortfall defect;
  Shortfall conflict;
  std::size_t missed_condition = 0;

  [[nodiscard]] double estimate() const;
};

/// Extends the stage's subspace. `aim` is the relative error at which the linear solve may stop.
Attempt attempt(const Stages& stages, Stage& stage, const VectorSpace& space, const Task& task,
                double aim);

}  // namespace csie::solver
