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
  /// What is said if the tolerance is met.
  std::string success{};
  std::vector<std::string> warnings{};
};

namespace line {

/// Throws InputError for bad ends, or a symmetry or a break that does not suit them.
void check_line(const Line& line);

/// A plan that is best at these targets, and serves any.
LinePlan plan_for(const Function& f, const Line& line, std::span<const double> targets,
                  const Options& options);

/// f at these points, with its symmetry.
std::vector<Complex> values_of(const LinePlan& plan, std::span<const double> at);

/// The options of the interpolant with which a table's is compared.
inline TableOptions other_interpolant(TableOptions options) {
  const bool is_linear = options.interpolation == Interpolation::linear;
  return {is_linear ? Interpolation::cubic : Interpolation::linear, options.symmetry};
}

/// The largest difference between two results where both are finite, over the first's scale.
double relative_difference(const LineValues& result, const LineValues& other);

}  // namespace line
}  // namespace csie
