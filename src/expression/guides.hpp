// What a formula tells about the features that it may hide (see core/guided.hpp).
#pragma once

#include <csie/function.hpp>

#include "expression/program.hpp"

namespace csie::expression {

/// Adds a node for each term at whose dip the formula switches, or an exponential in it wakes.
std::vector<Id> add_guides(Graph& graph, Id root);

/// How far the values move when every step of the program is disturbed by about ε.
void measure_rounding(const Program& program, const Points& points, std::span<Complex> values);

}  // namespace csie::expression
