#include "fourier/landmarks.hpp"

#include <array>

#include "core/numbers.hpp"
#include "core/structure.hpp"
#include "fourier/series.hpp"
#include "fourier/trouble.hpp"

namespace csie::fourier {
namespace {

constexpr std::size_t grid = 1024;
constexpr double grid_step = two_pi / grid;
/// Off the round angles, at which a guide may be 0/0.
constexpr double grid_shift = 0.41 * grid_step;
/// docs/limits.md states what these two allow.
constexpr std::size_t most_dips = 128;
constexpr double finest_offset = 1e-9;
/// A guard against 0/0, such as if(abs(x) < 1e-8, 1, ...), is flat where the function has a slope.
constexpr double guard_width = 1e-7;
constexpr double guard_error = 1e-6;

double depth(Complex guide) { return is_finite(guide) ? std::abs(guide) : infinity; }

/// Where the guide is least, within theta ± radius.
double bottom_of_dip(const Function& guide, double theta, double radius) {
  constexpr std::size_t count = 16;
  std::array<double, count> angles{};
  std::array<Complex, count> values{};
  while (radius > finest_offset / 16) {
    const double step = 2 * radius / count;
    for (std::size_t j = 0; j < count; ++j) angles[j] = theta - radius + (j + 0.5) * step;
    sample_at(guide, angles, values);
    theta = angles[std::ranges::min_element(values, {}, depth) - values.begin()];
    radius = step;
  }
  return theta;
}

}  // namespace

std::vector<double> find_dips(const Function& f) {
  if (structure_of(f).switches.empty()) return {};
  constexpr int reach = 8;  // half a step of the first grid of a kernel
  std::vector<double> dips;
  Array values(grid);
  std::vector<double> depths(grid);
  for (const Switch<Function>& w : structure_of(f).switches) {
    if (w.locus == Locus::cut || w.locus == Locus::integers) continue;
    const Function& guide = w.value;
    sample_on_grid(guide, grid_shift, values);
    std::ranges::transform(values, depths.begin(), depth);
    for (std::size_t j = 0; j < grid && dips.size() < most_dips; ++j) {
      const auto at = [&](int steps) { return depths[(j + grid + steps) % grid]; };
      if (at(0) >= at(-1) || at(0) > at(1)) continue;
      if (2 * at(0) < std::max({at(-reach), at(-1), at(1), at(reach)})) {
        dips.push_back(bottom_of_dip(guide, grid_shift + j * grid_step, grid_step));
      }
    }
  }
  return dips;
}

double lowest_point(const Function& guide) {
  Array values(grid);
  sample_on_grid(guide, grid_shift, values);
  const auto lowest = std::ranges::min_element(values, {}, depth) - values.begin();
  return bottom_of_dip(guide, grid_shift + lowest * grid_step, grid_step);
}

Landmarks::Landmarks(const Function& f) : dips_(find_dips(f)) {
  if (dips_.empty()) return;
  // The bottom itself is left out: a formula may have any value at the very point of a switch.
  for (const double dip : dips_) {
    for (double offset = grid_step / 2; offset > finest_offset; offset /= 4) {
      angles_.insert(angles_.end(), {principal_angle(dip - offset), principal_angle(dip + offset)});
      slack_.insert(slack_.end(), 2, offset < guard_width ? guard_error : 0);
    }
  }
  values_.resize(angles_.size());
  rounding_.resize(angles_.size());
  sample_at(f, angles_, values_);
  sample_at(structure_of(f).rounding, angles_, rounding_);
}

Landmarks::Miss Landmarks::worst_miss(View modes, double scale) const {
  Miss worst;
  if (empty()) return worst;
  Array series(angles_.size());
  evaluate(modes, angles_, series);
  for (std::size_t j = 0; j < angles_.size(); ++j) {
    const double excused = 16 * std::abs(rounding_[j]) + slack_[j] * scale;
    const double size = std::abs(values_[j] - series[j]) - excused;
    if (size > worst.size && std::isfinite(size)) worst = {size, angles_[j]};
  }
  return worst;
}

}  // namespace csie::fourier
