#include "nystrom/periodic/closed_basis.hpp"

#include <fmt/core.h>

#include <bit>

#include "core/numbers.hpp"
#include "core/structure.hpp"
#include "fourier/decay.hpp"
#include "fourier/fft.hpp"
#include "fourier/series.hpp"
#include "problem/reduced.hpp"
#include "transform/circle_field.hpp"

namespace csie::nystrom::periodic {
namespace {

Array values_on_grid(View modes, std::size_t n) {
  Array values(n);
  if (n != modes.size()) fourier::resize(modes, values);
  fourier::synthesise(n == modes.size() ? modes : values, values);
  return values;
}

}  // namespace

void add_modes(Complex factor, View from, Slice to) {
  const std::size_t common = std::min(from.size(), to.size());
  add_multiple(factor, from.first((common + 1) / 2), to);
  add_multiple(factor, from.last(common / 2), to.last(common / 2));
}

void transform_parts(void (*transform)(View, Slice), Slice x, std::size_t components) {
  for (std::size_t i = 0; i < components; ++i) {
    transform(part(x, i, components), part(x, i, components));
  }
}

Function ClosedBasis::measure() const {
  if (in_theta_) return 1.0;
  if (!curve_) return {[](Complex s) { return imaginary_unit * s; }, Threads::any};
  return {[curve = curve_](double sigma) { return curve->derivative(sigma); }, Threads::any};
}

Sites ClosedBasis::sites(std::span<const double> points) const {
  Sites at{Array(points.size()), std::vector<double>(points.size()), in_theta_};
  for (std::size_t j = 0; j < points.size(); ++j) {
    // Taking off one turn is the common case, and far cheaper than an exact reduction.
    const bool one_turn = points[j] > pi && points[j] < 3 * pi - 1;
    at.theta[j] = one_turn ? static_cast<double>(points[j] - 2 * std::numbers::pi_v<long double>)
                           : principal_angle(points[j]);
    at.t[j] = std::polar(1.0, at.theta[j]);
  }
  if (curve_) at.t = at.values(curve_->z());
  return at;
}

std::vector<double> ClosedBasis::survey(std::size_t count) const {
  std::vector<double> points(count);
  for (std::size_t j = 0; j < count; ++j) points[j] = two_pi * (j + 3.0 / 7) / count;
  return points;
}

std::string ClosedBasis::name(double point) const {
  return fmt::format("theta = {:.6g}", std::abs(point) < 1e-7 ? 0 : point);
}

Function ClosedBasis::pull_back(const Function& f) const {
  if (f.constant() || !structure_of(f).modes.empty()) return f;
  if (in_theta_) {
    return wrapped(f, f.threads(), [](const Function& g) {
      return [g](const Points& at, Slice values) { g({at.t, at.theta, true}, values); };
    });
  }
  if (!curve_) return f;
  return wrapped(f, problem::both(f.threads(), threads()), [this](const Function& g) {
    return [g, z = curve_->z()](const Points& at, Slice values) {
      Array t(at.size());
      z(at, t);
      g({t, at.theta}, values);
    };
  });
}

std::vector<double> ClosedBasis::decay(View u) const {
  const double unit = std::max(largest_modulus(u), std::numeric_limits<double>::min());
  std::vector<double> sizes;
  for (const double size : fourier::sizes_by_degree(u, 1 / unit)) sizes.push_back(size * unit);
  return sizes;
}

Array ClosedBasis::weigh(View u, std::size_t size) const {
  Array weighed(size, 0.0);
  if (!curve_) {
    add_modes(two_pi, u, weighed);
    return weighed;
  }
  std::call_once(speed_known_, [&] {
    fourier::Approximation speed(
        Function([&](double sigma) { return std::abs(curve_->derivative(sigma)); }), {"curve"});
    speed.refine(0, {});
    speed_.assign(speed.modes().begin(), speed.modes().end());
  });
  const std::size_t n = std::bit_ceil(u.size() + size + speed_.size());
  Array product(n, 0.0);
  add_products(values_on_grid(u, n), values_on_grid(speed_, n), product);
  fourier::analyse(product, product);
  add_modes(two_pi, product, weighed);
  return weighed;
}

Array ClosedBasis::smooth_part(View u, std::span<const double> points) const {
  Array values(points.size());
  fourier::evaluate(u, points, values);
  return values;
}

double ClosedBasis::largest(View u) const {
  return largest_modulus(values_on_grid(u, std::max<std::size_t>(u.size(), 64)));
}

double ClosedBasis::end_factor(double point, const std::string& key) const {
  if (!std::isfinite(point)) throw InputError(key, "the angle is not a finite number");
  return 1;
}

Functional ClosedBasis::integral(const Function& weight, const std::string& key,
                                 const Options& options) const {
  fourier::Approximation series = approximate(problem::sum_of_products({{weight, measure()}}), key);
  series.refine(0, options);
  const auto of = [modes = Array(series.modes().begin(), series.modes().end())](View u) {
    Complex sum = modes[0] * u[0];
    for (std::size_t m = 1; 2 * m < std::min(modes.size(), u.size()); ++m) {
      sum += modes[m] * u[u.size() - m] + modes[modes.size() - m] * u[m];
    }
    return two_pi * sum;
  };
  return {of, two_pi * series.scale(), two_pi * series.error(), series.explain()};
}

Array ClosedBasis::field(View u, View z) const {
  Array values(z.size());
  if (curve_) {
    curve::field_of_series(*curve_, u, z, values);
  } else {
    circle::check_off_circle(z);
    circle::field_of_series(u, z, values);
  }
  return values;
}

}  // namespace csie::nystrom::periodic
