#include "input/samples.hpp"

#include <algorithm>

#include "core/numbers.hpp"
#include "fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using csie::fuzz::require;
  for (const char* column : {"", "2", "f"}) {
    csie::fuzz::attempt(data, size, [&](const std::string& text) {
      const auto samples =
          csie::input::parse_samples(csie::input::make_source("f.csv", text), {column});
      require(!samples.values.empty() && std::isfinite(samples.first_angle));
      require(std::all_of(samples.values.begin(), samples.values.end(), csie::is_finite));
      require(samples.by_row(samples.values).size() == samples.row_angles().size());
    });
  }
  return 0;
}
