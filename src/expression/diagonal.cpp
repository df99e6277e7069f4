#include "expression/diagonal.hpp"

#include <algorithm>

#include "core/numbers.hpp"
#include "expression/machine.hpp"

namespace csie::expression {
namespace {

/// Of the parameter's range, on each side: 1/8 of a radian. Beyond it a simple cancellation costs
/// at most 8ε, and within it lie 4% of the entries.
constexpr double mended_share = 0.02;
/// An interval has few nodes, and a bounded end magnifies their noise.
constexpr double mended_share_of_interval = 0.1;

/// Halfway, in digits, between a value that is merely small and the rounding of an exact zero.
constexpr long double vanishing_ratio = 1e-10L;

/// Angles at which no usual formula is special.
constexpr long double probe_angle = 0.7390851332L;
constexpr long double probe_neighbour = 0.9061798459L;

WidePoint on_circle(long double theta) { return {std::polar(1.0L, theta), theta}; }

/// On the unit circle, t is made again from theta, so that formulas in both stay consistent.
WidePoint sharpened(const Points& points, std::size_t j) {
  constexpr double roundings = 8 * epsilon;
  const WidePoint given = widened(points, j);
  if (std::abs(std::norm(points.t[j]) - 1) > 2 * roundings) return given;
  const WidePoint exact = on_circle(given.theta);
  return std::norm(exact.t - given.t) <= roundings * roundings ? exact : given;
}

/// For each step, a size that is large at a pole: its result, or the reciprocal of its divisor.
std::vector<long double> pole_sizes(PointMachine& machine, long double source) {
  std::vector<long double> sizes;
  machine.run(on_circle(probe_angle), on_circle(source), [&](Op op, Wide, Wide b, Wide result) {
    sizes.push_back(op == Op::divide ? 1 / std::norm(b) : std::norm(result));
  });
  return sizes;
}

}  // namespace

bool cancels_on_diagonal(const Program& kernel) {
  PointMachine machine(kernel, PointMachine::Constants::exact);
  const std::vector<long double> on = pole_sizes(machine, probe_angle);
  const std::vector<long double> off = pole_sizes(machine, probe_neighbour);
  return !std::equal(on.begin(), on.end(), off.begin(), [](long double here, long double beside) {
    if (!std::isfinite(beside) || (beside == 0 && std::isfinite(here))) return true;
    return here * vanishing_ratio * vanishing_ratio <= beside;
  });
}

void mend_diagonal(const Program& kernel, double extent, const Points& targets,
                   const Points& sources, std::span<Complex> values) {
  const bool closed = extent == two_pi;
  const double reach = (closed ? mended_share : mended_share_of_interval) * extent;
  // A closed contour's parameter wraps round. An interval's does not.
  const double wrapped = closed ? extent - reach : infinity;
  PointMachine machine(kernel, PointMachine::Constants::exact);
  std::vector<std::optional<WidePoint>> sharp_sources;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    std::optional<WidePoint> target;
    for (std::size_t j = 0; j < sources.size(); ++j) {
      const double gap = std::abs(targets.theta[i] - sources.theta[j]);
      if (gap > reach && gap < wrapped) continue;
      sharp_sources.resize(sources.size());
      if (!target) target = sharpened(targets, i);
      if (!sharp_sources[j]) sharp_sources[j] = sharpened(sources, j);
      values[i * sources.size() + j] = Complex(machine.run(*target, *sharp_sources[j]));
    }
  }
}

}  // namespace csie::expression
