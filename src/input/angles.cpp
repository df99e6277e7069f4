#include "input/angles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "core/numbers.hpp"

namespace csie::input {
namespace {

constexpr double degrees_per_turn = 360;

/// Of the largest angle: single precision, a running sum, or π as 3.14159.
constexpr double arithmetic_noise = 1e-6;

/// Of a step. A missing row spreads the angles over nearly a whole step, and must not pass as
/// rounding.
constexpr double widest_spread = 0.6;

double largest_size(std::span<const double> angles) {
  const auto [least, greatest] = std::minmax_element(angles.begin(), angles.end());
  return std::max(-*least, *greatest);
}

/// The last decimal place of the larger angles, which have the fewest places if the file keeps a
/// number of digits. It is at most `coarsest`, and 0 where it is below the noise.
double rounding_unit(std::span<const double> angles, double coarsest) {
  constexpr double reading_error = 1e-6;
  const double largest = largest_size(angles);
  const double decade = std::pow(10, std::floor(std::log10(largest)));
  double unit = coarsest;
  for (const double angle : angles) {
    if (std::abs(angle) < decade) continue;
    while (std::abs(angle / unit - std::round(angle / unit)) > reading_error) {
      unit /= 10;
      if (unit < arithmetic_noise * largest) return 0;
    }
  }
  return unit;
}

/// A round start, such as -π, if the angles' own scatter allows it; else the first as it is
/// written.
double exact_start(double written, double step, double least, double greatest) {
  const double round = std::round(2 * written / step) * step / 2;
  const double slack = (greatest - least) + 4 * epsilon * std::abs(written);
  return round - written >= least - slack && round - written <= greatest + slack ? round : written;
}

std::optional<Spacing> fit(std::span<const double> angles, Spacing spacing, double unit,
                           double noise) {
  const double period = spacing.in_degrees ? degrees_per_turn : two_pi;
  const std::size_t n = angles.size() - (spacing.closed ? 1 : 0);
  const double step = period / static_cast<double>(n);
  const double widest = std::min(std::max(unit, noise) + noise, widest_spread * step);
  double least = 0;
  double greatest = 0;
  for (std::size_t j = 1; j < angles.size(); ++j) {
    const double turn = spacing.descending ? -period : period;
    double deviation =
        angles[j] - angles[0] - turn * static_cast<double>(j) / static_cast<double>(n);
    if (std::abs(deviation) > period / 2) deviation += turn;
    least = std::min(least, deviation);
    greatest = std::max(greatest, deviation);
    if (!(greatest - least <= widest)) return std::nullopt;
  }
  // Rounding spreads over a whole unit only by ties, which lie half a unit to each side. One angle
  // that is a unit off is a slip.
  constexpr double nearly = 1 - 1e-9;
  if (unit > noise && std::max(-least, greatest) > nearly * unit &&
      std::min(-least, greatest) < (1 - nearly) * unit) {
    return std::nullopt;
  }
  spacing.first_angle = exact_start(angles[0], step, least, greatest) * (two_pi / period);
  return spacing;
}

}  // namespace

std::optional<Spacing> find_spacing(std::span<const double> angles) {
  if (angles.size() < 2) return std::nullopt;
  const double noise = arithmetic_noise * largest_size(angles);
  for (const bool in_degrees : {false, true}) {
    const double unit = rounding_unit(angles, in_degrees ? 1 : 0.1);
    for (const bool descending : {false, true}) {
      for (const bool closed : {false, true}) {
        if (closed && angles.size() == 2) continue;
        if (auto spacing = fit(angles, {0, in_degrees, descending, closed}, unit, noise)) {
          return spacing;
        }
      }
    }
  }
  return std::nullopt;
}

bool runs_one_way(std::span<const double> column) {
  constexpr double most = 0.8;
  std::size_t rises = 0;
  std::size_t falls = 0;
  for (std::size_t j = 1; j < column.size(); ++j) {
    rises += column[j] > column[j - 1] ? 1 : 0;
    falls += column[j] < column[j - 1] ? 1 : 0;
  }
  return std::max(rises, falls) > 1 &&
         static_cast<double>(std::max(rises, falls)) >= most * static_cast<double>(rises + falls);
}

SpacingFault explain_spacing(std::span<const double> angles) {
  std::vector<double> steps(angles.size() - 1);
  for (std::size_t j = 0; j < steps.size(); ++j) steps[j] = angles[j + 1] - angles[j];
  std::vector<double> ranked = steps;
  const auto middle = ranked.begin() + static_cast<std::ptrdiff_t>((ranked.size() - 1) / 2);
  std::nth_element(ranked.begin(), middle, ranked.end());
  const double usual = *middle;

  const double largest = largest_size(angles);
  const double rounding = std::max(rounding_unit(angles, 1), 2 * arithmetic_noise * largest);
  // The first step that rounding cannot explain, or else the first that differs at all.
  for (const double allowed : {1.5 * rounding, 2 * arithmetic_noise * largest}) {
    const auto odd = std::find_if(steps.begin(), steps.end(),
                                  [&](double step) { return std::abs(step - usual) > allowed; });
    if (odd == steps.end()) continue;
    const double span = std::abs(angles.back() - angles.front());
    const auto is_period = [&](double period) {
      return std::abs(span - period) <= 2 * std::abs(usual) + rounding;
    };
    if (allowed < rounding && !is_period(two_pi) && !is_period(degrees_per_turn)) break;
    return {
        static_cast<std::size_t>(odd - steps.begin()) + 1,
        fmt::format("the angles' spacing is uneven: the step is {:.6g} here and {:.6g} "
                    "elsewhere\nsamples must be equally spaced, with no row missing or repeated",
                    *odd, usual)};
  }
  return {
      angles.size() - 1,
      fmt::format("{} angles from {:.6g} to {:.6g} at a spacing of {:.6g} are not one period, 2π "
                  "or 360°\nlook for a missing row; if the rows are one period in another unit, "
                  "leave this column out",
                  angles.size(), angles.front(), angles.back(), usual)};
}

}  // namespace csie::input
