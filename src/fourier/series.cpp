#include "fourier/series.hpp"

#include <algorithm>

#include "core/numbers.hpp"
#include "fourier/fft.hpp"

namespace csie::fourier {
namespace {

/// e^{im angle}, with the rounding error of the product put back.
Complex phase(double m, double angle) {
  const double product = m * angle;
  return std::polar(1.0, product) * Complex(1, std::fma(m, angle, -product));
}

double grid_angle(std::size_t n, double shift, std::size_t j) {
  const auto turns = static_cast<long double>(mode_number(j % n, n)) / static_cast<long double>(n);
  constexpr long double turn = 2 * std::numbers::pi_v<long double>;
  const auto angle = static_cast<double>(std::remainder(shift + turn * turns, turn));
  return angle <= -pi ? pi : angle;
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
  for (std::size_t k = 0; k < angles.size(); ++k) {
    std::complex<long double> sum = 0;
    for (std::size_t j = 0; j < modes.size(); ++j) {
      sum += modes[j] * phase(static_cast<double>(mode_number(j, modes.size())), angles[k]);
    }
    values[k] = Complex(sum);
  }
}

void grid_points(std::size_t n, double shift, std::size_t first, std::span<Complex> points) {
  for (std::size_t j = 0; j < points.size(); ++j) {
    points[j] = std::polar(1.0, grid_angle(n, shift, first + j));
  }
}

void grid_angles(std::size_t n, double shift, std::size_t first, std::span<double> angles) {
  for (std::size_t j = 0; j < angles.size(); ++j) angles[j] = grid_angle(n, shift, first + j);
}

void rotate(std::span<Complex> modes, double angle) {
  for (std::size_t j = 0; j < modes.size(); ++j) {
    modes[j] *= phase(static_cast<double>(mode_number(j, modes.size())), angle);
  }
}

}  // namespace csie::fourier
