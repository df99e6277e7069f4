#include "fourier/approximation.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>

#include "core/numbers.hpp"
#include "core/options.hpp"
#include "core/parallel.hpp"
#include "core/simd.hpp"
#include "core/structure.hpp"
#include "core/vectors.hpp"
#include "fourier/decay.hpp"
#include "fourier/fft.hpp"
#include "fourier/sampled.hpp"
#include "fourier/series.hpp"

namespace csie::fourier {
namespace {

constexpr std::size_t first_grid = 1024;
/// However often the grid doubles, every sample stays a seventh of a step from the dyadic angles.
constexpr double first_shift = 3.0 / 7 * two_pi / first_grid;
/// Noise above the model of rounding may be a fast oscillation, until this many samples say not.
constexpr std::size_t grid_for_loud_noise = std::size_t{1} << 14U;

/// This many samples have a quarter of the noise of the first grid.
constexpr std::size_t grid_for_averaging = std::size_t{1} << 14U;

/// sqrt(Σ (4 + k²) sizes_k²): rounding f, and the angle at which it is taken, costs ε times this.
CSIE_VECTORISED double sensitivity(std::span<const double> sizes) {
  const double* p = sizes.data();
  const int count = static_cast<int>(sizes.size());
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int k = 0; k < count; ++k) sum += (4 + static_cast<double>(k) * k) * p[k] * p[k];
  return std::sqrt(sum);
}

/// Σ k sizes_k, which bounds the derivative.
CSIE_VECTORISED double slope(std::span<const double> sizes) {
  const double* p = sizes.data();
  const int count = static_cast<int>(sizes.size());
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int k = 0; k < count; ++k) sum += k * p[k];
  return sum;
}

/// Two interlaced grids alias each mode with the same partner, but with opposite signs.
CSIE_VECTORISED void separate(View old_grid, View new_grid, Complex phase, Complex* own,
                              Complex* partner) {
  const auto* x = reinterpret_cast<const double*>(old_grid.data());
  const auto* y = reinterpret_cast<const double*>(new_grid.data());
  auto* sum = reinterpret_cast<double*>(own);
  auto* difference = reinterpret_cast<double*>(partner);
  const std::size_t count = old_grid.size();
#pragma omp simd
  for (std::size_t j = 0; j < count; ++j) {
    const double re = 0.5 * (x[2 * j] - y[2 * j]);
    const double im = 0.5 * (x[2 * j + 1] - y[2 * j + 1]);
    sum[2 * j] = 0.5 * (x[2 * j] + y[2 * j]);
    sum[2 * j + 1] = 0.5 * (x[2 * j + 1] + y[2 * j + 1]);
    difference[2 * j] = re * phase.real() - im * phase.imag();
    difference[2 * j + 1] = re * phase.imag() + im * phase.real();
  }
}

}  // namespace

Approximation::Approximation(Function f, Naming naming)
    : f_(std::move(f)), naming_(std::move(naming)), landmarks_(f_) {
  if (const std::optional<Complex> value = f_.constant()) {
    if (!is_finite(*value)) throw InputError(naming_.key, "the value is not a finite number");
    take_series(std::span(&*value, 1));
  } else if (const View modes = structure_of(f_).modes; !modes.empty()) {
    take_series(modes);
    error_ = 2 * epsilon * scale_;
  } else {
    nodes_ = first_grid;
    spectrum_ = interpolate(first_grid, first_shift);
    assess();
    check_off_grid();
  }
}

void Approximation::take_series(View modes) {
  nodes_ = std::bit_ceil(modes.size());
  chopped_.resize(nodes_);
  resize(modes, chopped_);
  Array values(nodes_);
  synthesise(chopped_, values);
  scale_ = largest_modulus(values);
  sizes_ = sizes_by_degree(chopped_, 1 / std::max(scale_, std::numeric_limits<double>::min()));
  at_noise_ = true;
}

bool Approximation::refine(double target, const Options& options, double relative_target) {
  const std::size_t before = nodes_;
  const auto settled = [&] {
    return at_noise_ || (trusted_ && error_ <= std::max(target, relative_target * scale_));
  };
  while (!settled() && 2 * nodes_ <= options.max_nodes) {
    report(options, {naming_.key, 2 * nodes_, std::nullopt});
    double_grid();
    assess();
    if (settled() || 2 * nodes_ > options.max_nodes) check_off_grid();
  }
  return nodes_ != before;
}

bool Approximation::lessen_noise(const Options& options) {
  const std::size_t most = std::min(options.max_nodes, grid_for_averaging);
  if (!at_noise_ || spectrum_.empty() || 2 * nodes_ > most) return false;
  const double before = noise_;
  while (2 * nodes_ <= most) double_grid();
  assess();
  // Not all rounding is random, so only half the gain is claimed.
  noise_ = std::max(noise_, before / 2);
  check_off_grid();
  return true;
}

std::span<const Complex> Approximation::modes() const { return at_noise_ ? chopped_ : spectrum_; }

std::size_t Approximation::bandwidth(double level) const {
  return scale_ == 0 ? 0 : fourier::bandwidth(sizes_, level / scale_);
}

double Approximation::tail(std::size_t degree) const {
  return degree >= sizes_.size() ? 0 : scale_ * sum_of_sizes(sizes_, degree + 1, sizes_.size());
}

Array Approximation::interpolate(std::size_t n, double shift) {
  Array values(n);
  sample_on_grid(f_, shift, values);
  const double largest = largest_modulus(values);
  if (!std::isfinite(largest)) {
    const auto bad = std::find_if_not(values.begin(), values.end(), is_finite);
    refuse_value(shift + two_pi * (bad - values.begin()) / n);
  }
  scale_ = std::max(scale_, largest);
  analyse(values, values);
  rotate(values, -shift);
  return values;
}

void Approximation::double_grid() {
  const std::size_t n = nodes_;
  const Array between = interpolate(n, first_shift + pi / n);
  const Complex phase = std::polar(1.0, n * first_shift);
  Array merged(2 * n);
  Complex* modes = merged.data();
  parallel_for(2, n < grid_for_loud_noise ? 2 : 1, [&](std::size_t begin, std::size_t end) {
    if (begin == 0) separate(part(spectrum_, 0, 2), part(between, 0, 2), phase, modes, modes + n);
    if (end == 2) {
      separate(part(spectrum_, 1, 2), part(between, 1, 2), std::conj(phase), modes + 3 * n / 2,
               modes + n / 2);
    }
  });
  spectrum_ = std::move(merged);
  nodes_ = 2 * n;
}

void Approximation::assess() {
  const double unit = std::max(scale_, std::numeric_limits<double>::min());
  sizes_ = sizes_by_degree(spectrum_, 1 / unit);
  const std::size_t count = sizes_.size();
  const double rounding = 4 * epsilon * sensitivity(sizes_) / std::sqrt(nodes_);
  const Decay decay = measure_decay(sizes_, rounding);
  const double level = decay.top / (count / 4.0);
  // k^-2, with its aliases, falls to 0.29 between these quarters.
  const bool white = decay.top >= 0.4 * sum_of_sizes(sizes_, count / 4, count / 2);
  const auto spread = [&] {
    const Array high = high_pass(count / 2);
    return largest_modulus(high) <= 16 * level * unit * std::sqrt(count);
  };
  // A formula that cancels at one point adds a few ε to every mode, whatever the grid.
  at_noise_ =
      level <= rounding || (white && (level <= 8 * epsilon ||
                                      (nodes_ >= grid_for_loud_noise && level < 1e-7 && spread())));
  // A flat top may hide a peak between the samples, unless it sinks as the grid doubles.
  trusted_ = decay.falling || decay.top * scale_ < 0.75 * flat_top_;
  flat_top_ = decay.falling ? 0 : decay.top * scale_;
  if (at_noise_) {
    chop(level);
  } else {
    const double noise = std::min(4 * decay.top, 0.5 * epsilon * slope(sizes_));
    error_ = (decay.error + noise + epsilon) * scale_;
  }
}

void Approximation::chop(double noise) {
  const std::size_t count = sizes_.size();
  const double loudest = *std::max_element(sizes_.end() - count / 4, sizes_.end());
  const double quiet = std::max(2 * loudest, 128 * epsilon / count);
  // The rounding of the FFT leaks up to ε of the mean into a few lone modes, such as n/4.
  const auto is_leak = [&](std::size_t k) {
    return k > 4 && sizes_[k] <= 1024 * epsilon / count && sizes_[k - 4] <= quiet;
  };
  std::size_t last = count - 1;
  while (last > 0 && (sizes_[last] <= quiet || is_leak(last))) --last;
  // The margin follows a slow decay some way into the noise.
  const std::size_t kept = std::min(count, last + last / 8 + 2);
  noise_ = noise * scale_ / 2;
  const std::size_t beyond = std::min(count, 4 * kept);
  const double above_noise = sum_of_sizes(sizes_, kept, beyond) - noise * (beyond - kept);
  error_ = 2 * (noise * kept + std::max(above_noise, 0.0)) * scale_;
  if (error_ > 16 * epsilon * scale_) {
    // Noise that is spread round the circle adds up to far less than the sum of its modes.
    error_ = std::min(error_, 3 * largest_modulus(high_pass(std::min(kept, 3 * count / 4))));
  }
  error_ += epsilon * scale_;
  sizes_.resize(kept);
  chopped_.assign(std::bit_ceil(2 * kept), 0.0);
  std::copy_n(spectrum_.begin(), kept, chopped_.begin());
  std::copy_n(spectrum_.rbegin(), kept - 1, chopped_.rbegin());
}

void Approximation::check_off_grid() {
  constexpr std::array angles{-2.718281828459045, -0.577215664901533, 1.202056903159594,
                              2.236067977499790};
  std::array<Complex, angles.size()> values{};
  std::array<Complex, angles.size()> series{};
  sample_at(f_, angles, values);
  evaluate(modes(), angles, series);
  double mismatch = 0;
  for (std::size_t j = 0; j < angles.size(); ++j) {
    if (!is_finite(values[j])) refuse_value(angles[j]);
    mismatch = std::max(mismatch, std::abs(values[j] - series[j]));
  }
  const double one_value = at_noise_ ? noise_ * std::sqrt(nodes_) : 0;
  const double allowed = 2 * error_ + 8 * (one_value + epsilon * scale_);
  const Landmarks::Miss miss = landmarks_.worst_miss(modes(), scale_);
  unseen_feature_.reset();
  if (mismatch <= allowed) {
    if (miss.size <= 2 * allowed) return;
    unseen_feature_ = miss.theta;
  }
  mismatch = std::max(mismatch, miss.size);
  scale_ = std::max({scale_, largest_modulus(values), mismatch / 2});
  sizes_ = sizes_by_degree(spectrum_, 1 / scale_);
  error_ = 4 * mismatch;
  trusted_ = at_noise_ = false;
}

Array Approximation::high_pass(std::size_t degree) const {
  Array high = spectrum_;
  std::fill_n(high.begin(), degree, 0.0);
  std::fill_n(high.rbegin(), degree - 1, 0.0);
  rotate(high, first_shift);
  synthesise(high, high);
  return high;
}

Trouble Approximation::trouble() const {
  if (spectrum_.empty()) return {};
  const double step = two_pi / nodes_;
  if (unseen_feature_) {
    const Trouble found = zoom_in(f_, *unseen_feature_, 4 * step, scale_);
    return found.cause == Trouble::Cause::pole ? found : Trouble{.theta = *unseen_feature_};
  }
  const Array high = high_pass(nodes_ / 4);
  const auto worst = std::max_element(high.begin(), high.end(), [](Complex x, Complex y) {
    return std::abs(x.real()) + std::abs(x.imag()) < std::abs(y.real()) + std::abs(y.imag());
  });
  return zoom_in(f_, first_shift + step * (worst - high.begin()), 4 * step, scale_);
}

std::string Approximation::explain() const {
  if (at_noise_) {
    return fmt::format("{} carries rounding errors of {:.0e} of its size", naming_.key,
                       error_ / scale_);
  }
  const Trouble found = trouble();
  const std::string where = place(found.theta);
  if (found.cause == Trouble::Cause::pole) {
    throw InputError(naming_.key, fmt::format("it has a pole or another singularity on the "
                                              "contour, at {}; the data must be bounded there",
                                              where));
  }
  if (unseen_feature_) {
    return fmt::format("{} is not resolved by {} nodes: it has a narrower feature at {}",
                       naming_.key, nodes_, where);
  }
  const bool at_seam = !naming_.place && pi - std::abs(found.theta) < 1e-9;
  return fmt::format("{} is not resolved by {} nodes: it {} at {}{}", naming_.key, nodes_,
                     found.cause == Trouble::Cause::jump ? "jumps" : "is roughest", where,
                     at_seam ? ", so it may not be periodic" : "");
}

std::string Approximation::place(double theta) const {
  if (naming_.place) return naming_.place(theta);
  return fmt::format("theta = {:.6g}", std::abs(theta) < 1e-10 ? 0 : theta);
}

void Approximation::refuse_value(double theta) const {
  throw InputError(naming_.key, fmt::format("the value at {} is not a finite number",
                                            place(principal_angle(theta))));
}

}  // namespace csie::fourier
