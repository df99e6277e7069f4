// The pictures of a solve: the solution, the contour, the symbol, and how the error fell.
#pragma once

#include "output/figure.hpp"
#include "output/solve_result.hpp"

namespace csie::output {

std::vector<Figure> solve_figures(const Solution& solution, const SolveRequest& request);

}  // namespace csie::output
