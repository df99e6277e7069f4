#include "core/decimal.hpp"

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <string>

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace csie {

std::from_chars_result from_chars_by_strtod(const char* first, const char* last, double& value) {
  static locale_t c_locale = newlocale(LC_ALL_MASK, "C", nullptr);
  // strtod would also take leading spaces, a plus sign and hexadecimal digits.
  const auto is_foreign = [](char c) {
    return std::string_view("0123456789+-.eEinfatyINFATY").find(c) == std::string_view::npos;
  };
  const std::string text(first, std::find_if(first, last, is_foreign));
  char* end = nullptr;
  errno = 0;
  const double result = strtod_l(text.c_str(), &end, c_locale);
  const char* rest = first + (end - text.c_str());
  if (rest == first || text[0] == '+') return {first, std::errc::invalid_argument};
  if (errno == ERANGE && (result == 0 || std::isinf(result))) {
    return {rest, std::errc::result_out_of_range};
  }
  value = result;
  return {rest, std::errc()};
}

}  // namespace csie
