// The way from a Solution to its discrete solution, for what the public interface leaves out.
#pragma once

#include "solver/solution_data.hpp"

namespace csie::solver {

/// For Status::no_solution it holds the least-squares u, and for Status::not_normal no values.
inline const nystrom::DiscreteSolution& discrete(const Solution& solution) {
  return *detail::SolutionData::of(solution).discrete;
}

}  // namespace csie::solver
