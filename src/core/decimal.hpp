// std::from_chars for doubles, which libc++ lacks. The locale changes nothing.
#pragma once

#include <charconv>
#include <version>

namespace csie {

/// The same contract, by way of strtod.
std::from_chars_result from_chars_by_strtod(const char* first, const char* last, double& value);

inline std::from_chars_result read_decimal(const char* first, const char* last, double& value) {
#ifdef __cpp_lib_to_chars
  return std::from_chars(first, last, value);
#else
  return from_chars_by_strtod(first, last, value);
#endif
}

}  // namespace csie
