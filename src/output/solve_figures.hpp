// The pictures of a solve: the solution, the contour, the symbol, and how the error fell.
#pragma once

#include <csie/solve.hpp>

#include "output/figure.hpp"

namespace csie::output {

std::vector<Figure> solve_figures(const Solution& solution, const Contour& contour,
                                  std::span<const Complex> field_points);

}  // namespace csie::output
