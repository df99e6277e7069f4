// What a formula tells about the features that it may hide (see core/structure.hpp).
#pragma once

#include <csie/function.hpp>

#include "expression/machine.hpp"

namespace csie::expression {

/// Adds a node for each term at whose dip the formula switches, or an exponential in it wakes.
std::vector<Id> add_guides(Graph& graph, Id root);

/// How far the value moves when the points and every step of the program are disturbed by about ε.
double measure_rounding(const Program& program, const WidePoint& target, const WidePoint& source);

}  // namespace csie::expression
