#include "transform/line/spline.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/limits.hpp"
#include "core/numbers.hpp"
#include "core/structure.hpp"

namespace csie::line {
namespace {

/// The conditions at the ends amplify rounding by the ratio of neighbouring steps.
using Wide = long double;

void check_rows(std::span<const double> x, View y) {
  if (x.size() != y.size()) {
    throw InputError("x", fmt::format("there are {} abscissae for {} values", x.size(), y.size()));
  }
  if (x.size() < 2 || x.size() > limits::points) {
    throw InputError("x",
                     fmt::format("a table needs 2 to {} rows, not {}", limits::points, x.size()));
  }
  for (std::size_t k = 0; k < x.size(); ++k) {
    if (std::isfinite(x[k]) && is_finite(y[k])) continue;
    throw InputError(std::isfinite(x[k]) ? "y" : "x",
                     fmt::format("the number at index {} is not finite", k));
  }
  const bool rises = x.back() > x.front();
  for (std::size_t k = 1; k < x.size(); ++k) {
    if (rises ? x[k] > x[k - 1] : x[k] < x[k - 1]) continue;
    const char* fault = x[k] == x[k - 1] ? "repeats" : "is out of order after";
    throw InputError("x", fmt::format("{} at index {} {} {} at index {}\n"
                                      "sort the rows, and give each abscissa once",
                                      x[k], k, fault, x[k - 1], k - 1));
  }
  if (!std::isfinite(4 * x.front()) || !std::isfinite(4 * x.back())) {
    throw InputError("x", "the abscissae are too near overflow\nchange their unit");
  }
}

/// The slopes s of the spline of real data, from the tridiagonal system
///   h_k s_{k-1} + 2 (h_{k-1} + h_k) s_k + h_{k-1} s_{k+1} = 3 (h_k d_{k-1} + h_{k-1} d_k),
/// where h are the steps and d the divided differences. The first and last rows say that the third
/// derivative does not jump at the second and last but one knots (de Boor, A Practical Guide to
/// Splines, chapter IV).
template <class Step, class Difference>
std::vector<Wide> spline_slopes(std::size_t n, const Step& h, const Difference& d) {
  if (n == 3) {
    const Wide bend = (d(1) - d(0)) / (h(0) + h(1));
    return {d(0) - bend * h(0), d(0) + bend * h(0), d(1) + bend * h(1)};
  }
  const auto end_condition = [&](std::size_t outer, std::size_t inner) {
    const Wide both = h(outer) + h(inner);
    return ((h(outer) + 2 * both) * h(inner) * d(outer) + h(outer) * h(outer) * d(inner)) / both;
  };
  // Elimination leaves s_k + upper_k s_{k+1} = slopes_k.
  std::vector<Wide> upper(n);
  std::vector<Wide> slopes(n);
  upper[0] = (h(0) + h(1)) / h(1);
  slopes[0] = end_condition(0, 1) / h(1);
  for (std::size_t k = 1; k + 1 < n; ++k) {
    const Wide pivot = 2 * (h(k - 1) + h(k)) - h(k) * upper[k - 1];
    upper[k] = h(k - 1) / pivot;
    slopes[k] = (3 * (h(k) * d(k - 1) + h(k - 1) * d(k)) - h(k) * slopes[k - 1]) / pivot;
  }
  const Wide lower = h(n - 2) + h(n - 3);
  slopes[n - 1] =
      (end_condition(n - 2, n - 3) - lower * slopes[n - 2]) / (h(n - 3) - lower * upper[n - 2]);
  for (std::size_t k = n - 1; k-- > 0;) slopes[k] -= upper[k] * slopes[k + 1];
  return slopes;
}

Array cubic_bends(std::span<const double> x, View y) {
  Array bends(2 * (x.size() - 1), 0.0);
  for (const Complex unit : {Complex(1), imaginary_unit}) {
    const auto part = [&](Complex value) -> Wide { return (value * std::conj(unit)).real(); };
    if (std::ranges::all_of(y, [&](Complex value) { return part(value) == 0; })) continue;
    const auto h = [&](std::size_t k) { return Wide{x[k + 1]} - x[k]; };
    const auto d = [&](std::size_t k) { return (part(y[k + 1]) - part(y[k])) / h(k); };
    const std::vector<Wide> s = spline_slopes(x.size(), h, d);
    for (std::size_t k = 0; k + 1 < x.size(); ++k) {
      bends[2 * k] += unit * static_cast<double>((s[k + 1] - s[k]) * h(k) / 8);
      bends[2 * k + 1] += unit * static_cast<double>((s[k] + s[k + 1] - 2 * d(k)) * h(k) / 8);
    }
  }
  if (!std::ranges::all_of(bends, is_finite)) {
    throw InputError("y", "the spline through these values overflows\nchange their unit");
  }
  return bends;
}

/// The ends, and the knots at which the third derivative jumps by a J that shows. A smooth function
/// then differs from the spline by about J h³/384.
std::vector<double> significant_knots(const Spline& spline) {
  // Of the largest value. Less is lost in the rounding of a solve.
  constexpr double least_ripple = 5e-15;
  const std::span<const double> x = spline.x();
  const double least = least_ripple * largest_modulus(spline.y());
  std::vector<double> knots{x.front()};
  for (std::size_t k = 1; k + 1 < x.size(); ++k) {
    const double longer = std::max(x[k] - x[k - 1], x[k + 1] - x[k]);
    const auto ripple = [&](std::size_t cell) {  // p''' = 48 c₃/h³, and 48/384 = 1/8
      return spline.cell(cell).c3 * std::pow(longer / (x[cell + 1] - x[cell]), 3) / 8.0;
    };
    if (std::abs(ripple(k) - ripple(k - 1)) > least) knots.push_back(x[k]);
  }
  knots.push_back(x.back());
  return knots;
}

}  // namespace

Spline::Spline(std::span<const double> x, Array y, Interpolation interpolation)
    : x_(x.begin(), x.end()), y_(std::move(y)) {
  check_rows(x_, y_);
  if (x_.front() > x_.back()) {
    std::ranges::reverse(x_);
    std::ranges::reverse(y_);
  }
  if (interpolation == Interpolation::cubic && x_.size() > 2) bends_ = cubic_bends(x_, y_);
}

Complex Spline::operator()(double t) const {
  const auto after = std::upper_bound(x_.begin() + 1, x_.end() - 1, t);
  const auto k = static_cast<std::size_t>(after - x_.begin()) - 1;
  const double step = x_[k + 1] - x_[k];
  return cell(k).at((t - x_[k]) / step, (x_[k + 1] - t) / step);
}

bool Spline::covers(double t) const {
  constexpr double printed_digits = 1e-9;  // of the length; a file may hold π to ten digits
  const double slack = printed_digits * (x_.back() - x_.front());
  return x_.front() - slack <= t && t <= x_.back() + slack;
}

Function as_function(Spline spline) {
  std::vector<double> knots = significant_knots(spline);
  const auto shared = std::make_shared<const Spline>(std::move(spline));
  const auto routine = [shared](const Points& at, std::span<Complex> values) {
    for (std::size_t j = 0; j < at.size(); ++j) {
      values[j] = shared->covers(at.theta[j]) ? (*shared)(at.theta[j]) : 0;
    }
  };
  return with_knots(Function(routine, Threads::any), std::move(knots));
}

}  // namespace csie::line
