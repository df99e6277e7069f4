// What a LinePlan holds, and what the program and the Python module ask of it beyond its public
// calls.
#pragma once

#include "transform/line/fast_sum.hpp"

namespace csie {

struct detail::LinePlanData {
  explicit LinePlanData(std::unique_ptr<const line::Density> function)
      : density(std::move(function)), sum(*density) {}

  std::unique_ptr<const line::Density> density;
  line::FastSum sum;
  Options options{};
  std::size_t nodes = 0;
  /// What is said if the tolerance is met, and if it is not.
  std::string success{};
  std::string shortfall{};
  std::vector<std::string> warnings{};
};

namespace line {

/// f at these points, with its symmetry.
std::vector<Complex> values_of(const LinePlan& plan, std::span<const double> at);

/// The largest difference between two results where both are finite, over the first's scale.
double relative_difference(const LineValues& result, const LineValues& other);

}  // namespace line
}  // namespace csie
