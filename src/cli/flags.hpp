// What several commands do with the flags that they share.
#pragma once

#include <csie/problem.hpp>

#include "cli/command.hpp"

namespace csie::cli {

/// The options with --tolerance, --nodes, --max-nodes and --rule applied, and progress attached.
Options with_flags(Options options, const Context& context);

/// The points of --at or --points, if either was given.
std::optional<std::vector<double>> named_points(const Arguments& arguments, const Contour& contour);

/// The library names "max_nodes" where the user typed --max-nodes. This is the same error under
/// the flag's name, if that flag was given.
std::optional<InputError> under_flag_name(const InputError& error, const Arguments& arguments);

/// The given ones among these flags, for the report.
std::vector<output::Fact> given_flags(const Arguments& arguments,
                                      std::initializer_list<std::string> names);

}  // namespace csie::cli
