// Formulas as text, in the language of problem files: "exp(t)/(2 - cos(theta))".
//
// Each call throws InputError for text that it cannot read. The results evaluate whole blocks of
// points with vector instructions, and may be called from any thread.
#pragma once

#include <csie/function.hpp>

namespace csie {

/// A formula in t and theta.
[[nodiscard]] Function parse_function(std::string_view text);

/// A formula in t, theta, s and sigma. It may be 0/0 on the diagonal.
[[nodiscard]] Kernel parse_kernel(std::string_view text);

/// A formula without variables, whose value is finite.
[[nodiscard]] Complex parse_constant(std::string_view text);

}  // namespace csie
