#include <csie/expression.hpp>

#include "fuzz.hpp"
#include "input/arguments.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using csie::fuzz::attempt;
  using csie::fuzz::evaluate;
  attempt(data, size, [](const std::string& text) { evaluate(csie::parse_kernel(text)); });
  attempt(data, size, [](const std::string& text) { evaluate(csie::parse_function(text)); });
  return attempt(data, size,
                 [](const std::string& text) { csie::input::complex_list_argument("--at", text); });
}
