#include "fourier/series.hpp"

#include <algorithm>

#include "core/numbers.hpp"
#include "core/parallel.hpp"
#include "core/simd.hpp"
#include "fourier/interpolant.hpp"
#include "fourier/turns.hpp"

namespace csie::fourier {
namespace {

/// Up to this many angles, summing the series costs less than the non-uniform FFT.
constexpr std::size_t few_angles = 16;
/// About 50 µs of work on a wave.
constexpr std::size_t terms_per_thread = 65536;

/// Calls visit(wave, first, count) with the waves e^{im angle} of the modes m >= 0 and m < 0.
template <class Visit>
void for_both_signs(std::size_t n, double angle, const Visit& visit) {
  const Turns step = to_turns(angle);
  const std::size_t negative = n / 2;
  visit(Wave{.step = step}, 0, n - negative);
  visit(Wave{.start = -step * negative, .step = step}, n - negative, negative);
}

Complex sum_series(std::span<const Complex> modes, double angle) {
  Complex sum = 0;
  for_both_signs(modes.size(), angle, [&](const Wave& wave, std::size_t first, std::size_t count) {
    sum += wave.dot(modes.subspan(first, count));
  });
  return sum;
}

/// angles_j = shift + (first + j) step, kept in (-π, π].
CSIE_VECTORISED void fill_angles(double shift, Split step, double first, int count,
                                 double* angles) {
  constexpr double least = -pi * (1 - epsilon / 2);
  for (int j = 0; j < count; ++j) {
    const double angle = std::fma(first + j, step.high, shift) + (first + j) * step.low;
    const double capped = angle < pi ? angle : pi;
    angles[j] = capped > least ? capped : least;
  }
}

}  // namespace

void resize(std::span<const Complex> from, std::span<Complex> to) {
  const std::size_t kept = std::min(from.size(), to.size());
  const std::size_t negative = kept / 2;
  std::ranges::copy(from.first(kept - negative), to.begin());
  std::ranges::fill(to.subspan(kept - negative, to.size() - kept), Complex{});
  std::ranges::copy(from.last(negative), to.last(negative).begin());
}

void evaluate(std::span<const Complex> modes, std::span<const double> angles,
              std::span<Complex> values) {
  if (angles.size() > few_angles) {
    const Interpolant<Complex> series(modes);
    series(angles, values);
    return;
  }
  const std::size_t grain = terms_per_thread / (modes.size() + 1);
  parallel_for(angles.size(), grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) values[k] = sum_series(modes, angles[k]);
  });
}

void grid_points(std::size_t n, double shift, std::size_t first, std::span<Complex> points) {
  const Turns step = turn_over(n);
  Wave{.start = to_turns(shift) + step * first, .step = step}.fill(points);
}

void grid_angles(std::size_t n, double shift, std::size_t first, std::span<double> angles) {
  constexpr double two_pi_remainder = 0x1.1a62633145c07p-52;
  const auto size = static_cast<double>(n);
  const double high = two_pi / size;
  const Split step{high, (std::fma(-high, size, two_pi) + two_pi_remainder) / size};
  // Of the indices that name the same point, take the one in (last - n, last].
  const double last = std::floor(size / 2 - shift / high);
  while (!angles.empty()) {
    const double index = static_cast<double>(first) - last;
    const double behind = std::ceil(index / size) * size - index;
    const std::size_t count = std::min(angles.size(), static_cast<std::size_t>(behind) + 1);
    fill_angles(shift, step, last - behind, static_cast<int>(count), angles.data());
    angles = angles.subspan(count);
    first += count;
  }
}

void rotate(std::span<Complex> modes, double angle) {
  for_both_signs(modes.size(), angle, [&](const Wave& wave, std::size_t first, std::size_t count) {
    wave.multiply(modes.subspan(first, count), modes.subspan(first, count));
  });
}

}  // namespace csie::fourier
