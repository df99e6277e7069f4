#include "nystrom/periodic/symbol.hpp"

#include <bit>

#include "core/numbers.hpp"
#include "fourier/fft.hpp"

namespace csie::nystrom::periodic {
namespace {

/// Samples of all the coefficients together, beyond the limit that the user set for one.
constexpr std::size_t sample_budget = std::size_t{1} << 23U;

/// A power of two, so that scaling is exact.
double balancing_scale(double size) {
  return size > 0 ? std::ldexp(1.0, -std::clamp(std::ilogb(size), -1000, 1000)) : 1;
}

}  // namespace

Symbol::Symbol(const problem::Reduced& equation, const Basis& basis, const Options& options)
    : components_(equation.components) {
  Options limited = options;
  if (equation.coefficients.size() > 2) {
    limited.max_nodes = std::min(options.max_nodes, sample_budget / equation.coefficients.size());
  }
  for (problem::Coefficient term : equation.coefficients) {
    fourier::Approximation series = basis.approximate(term.value, term.key);
    series.refine(0, limited);
    term.value = basis.pull_back(term.value);
    entries_.push_back({std::move(term), std::move(series)});
  }
  balance();
  sizes_.norm = row_sum([](const Entry& entry) { return entry.series.scale(); });
  sizes_.error = row_sum([](const Entry& entry) { return entry.series.error(); });
  sizes_.bandwidth = bandwidth(0);
  double worst = 8 * epsilon;
  for (const Entry& entry : entries_) {
    if (entry.series.error() <= worst * entry.series.scale()) continue;
    worst = entry.series.error() / entry.series.scale();
    sizes_.complaint = entry.series.explain();
    if (!entry.series.at_noise()) sizes_.trouble = basis.point_at(entry.series.trouble().theta);
  }
}

void Symbol::balance() {
  sizes_.row_scales.assign(components_, 1);
  sizes_.column_scales.assign(components_, 1);
  for (const bool rows : {true, false}) {
    std::vector<double> largest(components_, 0.0);
    for (const Entry& entry : entries_) {
      for (const problem::Place place : entry.term.places) {
        double& size = largest[rows ? place.row : place.column];
        size = std::max(size, entry.series.scale() * scale(place));
      }
    }
    std::transform(largest.begin(), largest.end(),
                   (rows ? sizes_.row_scales : sizes_.column_scales).begin(), balancing_scale);
  }
}

double Symbol::scale(problem::Place place) const {
  return sizes_.row_scales[place.row] * sizes_.column_scales[place.column];
}

double Symbol::row_sum(const std::function<double(const Entry&)>& size) const {
  std::vector<double> sums(components_, 0.0);
  for (const Entry& entry : entries_) {
    const double value = size(entry);
    for (const problem::Place place : entry.term.places) sums[place.row] += value * scale(place);
  }
  return *std::max_element(sums.begin(), sums.end());
}

MatrixValues Symbol::at(std::span<const double> angles, double weight_a, double weight_b) const {
  MatrixValues matrix(components_, angles.size());
  Array values(angles.size());
  for (const Entry& entry : entries_) {
    const Complex weight = weight_a * entry.term.in_a + weight_b * entry.term.in_b;
    if (weight == 0.0) continue;
    fourier::sample_at(entry.term.value, angles, values);
    for (const problem::Place place : entry.term.places) {
      add_multiple(weight * scale(place), values, matrix[place]);
    }
  }
  return matrix;
}

fourier::Winding Symbol::winding(double weight_a, double weight_b) const {
  const std::size_t most =
      std::max<std::size_t>(sample_budget / 8 / components_ / components_, 1024);
  const std::size_t n =
      std::clamp<std::size_t>(std::bit_ceil(4 * bandwidth(0) * components_), 32, most);
  const double noise = row_sum([](const Entry& entry) {
    return 4 * epsilon * entry.series.scale() +
           (entry.series.at_noise() ? entry.series.error() : 0);
  });
  return fourier::follow_winding(
      [&](std::span<const double> angles) { return at(angles, weight_a, weight_b).gauge(); }, n,
      noise);
}

std::size_t Symbol::bandwidth(double level) const {
  std::size_t widest = 0;
  for (const Entry& entry : entries_) {
    const double least = std::max(level, epsilon / 2) * entry.series.scale();
    widest = std::max(widest, entry.series.bandwidth(least));
  }
  return widest;
}

double Symbol::tail(std::size_t degree) const {
  return row_sum([&](const Entry& entry) { return entry.series.tail(degree); });
}

Sides Symbol::on_grid(std::size_t n, std::size_t degree) const {
  Sides sides{MatrixValues(components_, n), MatrixValues(components_, n)};
  Array values(n);
  for (const Entry& entry : entries_) {
    const View modes = entry.series.modes();
    const std::size_t kept = std::min(degree, (modes.size() - 1) / 2);
    std::fill(values.begin(), values.end(), 0.0);
    std::copy_n(modes.begin(), kept + 1, values.begin());
    std::copy_n(modes.rbegin(), kept, values.rbegin());
    fourier::synthesise(values, values);
    const problem::Coefficient& term = entry.term;
    for (const problem::Place place : term.places) {
      for (std::size_t side = 0; side < 2; ++side) {
        const Complex weight = side == 0 ? term.in_a + term.in_b : term.in_a - term.in_b;
        if (weight != 0.0) add_multiple(weight * scale(place), values, sides[side][place]);
      }
    }
  }
  return sides;
}

}  // namespace csie::nystrom::periodic
