// A node of the graph as a Function or a Kernel, which no longer needs the graph.
#pragma once

#include <csie/function.hpp>

#include "expression/graph.hpp"

namespace csie::expression {

/// s and sigma, if they occur, stand for the same point as t and theta. `key` is for messages.
Function make_function(Graph& graph, Id root, const std::string& key);

/// Terms in the target alone or the source alone are taken out of the double loop. `extent` is the
/// length of the parameter's range.
Kernel make_kernel(Graph& graph, Id root, const std::string& key, double extent);

}  // namespace csie::expression
