#include "nystrom/periodic/interval_basis.hpp"

#include <fmt/core.h>

#include "core/numbers.hpp"
#include "core/structure.hpp"
#include "transform/interval_field.hpp"

namespace csie::nystrom::periodic {
namespace {

constexpr std::array<IntervalBasis::Real, 2> both_ends{-1, 1};

}  // namespace

Array chebyshev_series(const fourier::Approximation& series, std::size_t degree, double factor) {
  const View modes = series.modes();
  Array coefficients(1, factor * modes[0]);
  for (std::size_t k = 1; k <= degree && 2 * k < modes.size(); ++k) {
    coefficients.push_back(factor * (modes[k] + modes[modes.size() - k]));
  }
  return coefficients;
}

std::vector<double> IntervalBasis::points_at(std::span<const Real> x) const {
  std::vector<double> points;
  points.reserve(x.size());
  for (const Real each : x) {
    points.push_back(static_cast<double>(((1 - each) * lo_ + (1 + each) * hi_) / 2));
  }
  return points;
}

double IntervalBasis::growth(std::size_t m) const {
  // At an end with exponent e, and e' at the other, it tends to 2^(e - e') m^2e / Γ(1 + 2e).
  const double e = std::max({family_.alpha(), family_.beta(), 0.0});
  const double other = std::min(family_.alpha(), family_.beta());
  return 1 + std::exp2(e - other) * std::pow(m, 2 * e) / std::tgamma(1 + 2 * e);
}

double IntervalBasis::height(View u) const {
  const std::vector<double> ends = family_.table(both_ends, u.size());
  std::array<Complex, 2> at_ends{};
  double squares = 0;
  for (std::size_t m = 0; m < u.size(); ++m) {
    const std::array<Complex, 2> terms{ends[m] * u[m], ends[u.size() + m] * u[m]};
    at_ends = {at_ends[0] + terms[0], at_ends[1] + terms[1]};
    squares += std::max(std::norm(terms[0]), std::norm(terms[1]));
  }
  return std::max({largest_modulus(at_ends), std::sqrt(squares), sum_of_moduli(u)});
}

Sites IntervalBasis::sites(std::span<const double> points) const {
  Sites at{Array(points.size()), {points.begin(), points.end()}};
  std::copy(points.begin(), points.end(), at.t.begin());
  return at;
}

/// The points keep clear of the ends and have short mantissas, so that a formula such as
/// sqrt(1 - t²) loses no digits at them.
std::vector<double> IntervalBasis::survey(std::size_t count) const {
  std::vector<Real> x(count);
  for (std::size_t j = 0; j < count; ++j) {
    x[j] = static_cast<float>(-0.999 * std::cos(pi * (j + 3.0 / 7) / count));
  }
  return points_at(x);
}

double IntervalBasis::point_at(double angle) const {
  const Real x = std::cos(angle);
  return points_at(std::span(&x, 1)).front();
}

std::string IntervalBasis::name(double point) const {
  return fmt::format("t = {:.6g}", std::abs(point) < 1e-7 * half_length() ? 0 : point);
}

Function IntervalBasis::pull_back(const Function& f) const {
  if (f.constant()) return f;
  return wrapped(f, f.threads(), [this](const Function& g) {
    return [g, *this](const Points& at, Slice values) {
      std::vector<Real> x;
      x.reserve(at.size());
      for (const Complex t : at.t) x.push_back(std::clamp(t.real(), -1.0, 1.0));
      g(sites(points_at(x)), values);
    };
  });
}

void IntervalBasis::add(Complex factor, View from, Slice to) const {
  add_multiple(factor, from.first(std::min(from.size(), to.size())), to);
}

std::vector<double> IntervalBasis::decay(View u) const {
  std::vector<double> sizes;
  for (const Complex coefficient : u) sizes.push_back(std::abs(coefficient));
  return sizes;
}

/// ∫ |u|²/w dt, where w is the product of the distances to the ends, each to its exponent.
Array IntervalBasis::weigh(View u, std::size_t size) const {
  Array weighed(size, 0.0);
  add(std::pow(half_length(), 1 - family_.alpha() - family_.beta()), u, weighed);
  return weighed;
}

Array IntervalBasis::smooth_part(View u, std::span<const double> points) const {
  std::vector<Real> x;
  x.reserve(points.size());
  for (const Real t : points) x.push_back(((t - lo_) - (hi_ - t)) / (static_cast<Real>(hi_) - lo_));
  return family_.sum(u, x);
}

double IntervalBasis::largest(View u) const {
  const std::size_t count = std::min<std::size_t>(u.size() + 8, 1024);
  std::vector<Real> x;
  for (std::size_t j = 0; j <= count; ++j) x.push_back(std::cos(pi * j / count));
  return largest_modulus(family_.sum(u, x));
}

double IntervalBasis::end_factor(double point, const std::string& key) const {
  if (!(point >= lo_ && point <= hi_)) {
    throw InputError(key,
                     fmt::format("t = {} lies outside the interval [{}, {}]", point, lo_, hi_));
  }
  const double factor = std::pow((hi_ - point) / half_length(), family_.alpha()) *
                        std::pow((point - lo_) / half_length(), family_.beta());
  if (std::isfinite(factor)) return factor;
  throw InputError(key, fmt::format("u is unbounded at the end t = {}; choose a point inside, or "
                                    "read the end coefficient",
                                    point));
}

std::optional<std::array<double, 2>> IntervalBasis::end_exponents() const {
  return std::array{family_.beta(), family_.alpha()};
}

std::array<Complex, 2> IntervalBasis::end_coefficients(View u) const {
  const Array values = family_.sum(u, both_ends);
  return {values[0] * std::exp2(family_.alpha()) / std::pow(half_length(), family_.beta()),
          values[1] * std::exp2(family_.beta()) / std::pow(half_length(), family_.alpha())};
}

Functional IntervalBasis::integral(const Function& weight, const std::string& key,
                                   const Options& options) const {
  fourier::Approximation series = approximate(weight, key);
  series.refine(0, {.max_nodes = 2 * most_terms, .progress = options.progress});
  Array dual = family_.from_chebyshev(chebyshev_series(series, series.bandwidth(0), half_length()));
  for (Complex& coefficient : dual) coefficient = std::conj(coefficient);
  const auto of = [dual](View u) {
    return inner_product(View(dual).first(std::min(dual.size(), u.size())), u);
  };
  const double mass = half_length() * static_cast<double>(family_.mass());
  return {of, mass * series.scale(), mass * series.error(), series.explain()};
}

Array IntervalBasis::field(View u, View z) const {
  Array values;
  for (const Complex point : z) {
    values.push_back(interval::field_of_series(family_, lo_, hi_, u, point));
  }
  return values;
}

}  // namespace csie::nystrom::periodic
