// The status and the message with which a solve ends.
#pragma once

#include "solver/attempt.hpp"
#include "solver/solution_data.hpp"

namespace csie::solver {

/// How far refinement got.
struct Effort {
  const Stages& stages;
  const Stage& stage;
  const Task& task;
};

/// Solved or not converged. Throws InputError if f turns out to have a pole on the contour.
void conclude(Attempt best, const Effort& effort, detail::SolutionData& solution);

/// There is no solution, by the larger of the attempt's defect and conflict.
void refuse(Attempt latest, detail::SolutionData& solution);

/// Why the kernel is known no better, for a u of this shape.
std::string kernel_complaint(const SampledKernel& kernel, View u, bool on_interval = false);

}  // namespace csie::solver
