// The one loop that refines: solve, see which share of the error is too large, and resolve that.
#pragma once

#include "solver/attempt.hpp"
#include "solver/solution_data.hpp"

namespace csie::solver {

/// Fills in all of `solution` but its equation, space and infinity, starting from this stage.
void refine(const Stages& stages, Stage stage, std::span<const Constraint> constraints,
            const List<Function>& right_side, detail::SolutionData& solution);

}  // namespace csie::solver
