#include "transform/line/panel_fit.hpp"

#include <algorithm>
#include <array>

#include "quadrature/chebyshev.hpp"

namespace csie::line {
namespace {

using Values = std::array<Complex, panel_nodes>;

/// Noise of the size σ in the samples gives each coefficient about σ/4, so these sum to 1.5 σ.
constexpr std::size_t tail_terms = 6;
/// Of the height: the tail that rounding alone leaves.
constexpr double rounding_tail = 8 * epsilon;
/// Of the height. A larger tail is more than noise.
constexpr double resolved_tail = 1e-11;
/// An exponent that is nearer to a whole number than this is a sum of powers in disguise. That of
/// log x is 1/log x, which is no smaller down to x = 1e-140.
constexpr double least_fraction = 0.003;
/// No density that is worth a fit is steeper than this power.
constexpr double steepest_power = 16;
/// The power through the first two samples errs by p'/500p.
constexpr double guess_error = 0.02;
constexpr int most_denominator = 12;

/// Interpolates between points that rounding has moved, by the barycentric formula.
class Resampler {
 public:
  explicit Resampler(const std::array<double, panel_nodes>& x) {
    const auto nodes = node_parameters();
    double shift = 0;
    for (std::size_t j = 0; j < panel_nodes; ++j)
      shift = std::max(shift, std::abs(x[j] - nodes[j]));
    const bool are_distinct = std::ranges::adjacent_find(x, std::greater_equal()) == x.end();
    if (shift <= 2 * epsilon || !are_distinct) return;
    std::array<double, panel_nodes> weights{};
    for (std::size_t j = 0; j < panel_nodes; ++j) {
      double product = 1;
      for (std::size_t k = 0; k < panel_nodes; ++k) product *= k == j ? 1 : x[j] - x[k];
      weights[j] = 1 / product;
    }
    matrix_.resize(panel_nodes * panel_nodes);
    for (std::size_t i = 0; i < panel_nodes; ++i) {
      const auto row = std::span(matrix_).subspan(i * panel_nodes, panel_nodes);
      double sum = 0;
      for (std::size_t j = 0; j < panel_nodes; ++j) {
        sum += row[j] = j == i ? weights[i] : weights[j] * (nodes[i] - x[i]) / (nodes[i] - x[j]);
      }
      for (double& entry : row) entry /= sum;
    }
  }

  /// Of the interpolant of these values.
  [[nodiscard]] Array coefficients(const Values& values) const {
    Values at_nodes = values;
    for (std::size_t k = 0; k < matrix_.size(); ++k) {
      const std::size_t i = k / panel_nodes;
      at_nodes[i] += matrix_[k] * (values[k % panel_nodes] - values[i]);
    }
    return quadrature::chebyshev_coefficients(at_nodes);
  }

 private:
  /// Empty if the points are the nodes.
  std::vector<double> matrix_;
};

class Fitter {
 public:
  Fitter(const std::array<double, panel_nodes>& x, const Values& density)
      : x_(x), density_(density), resampler_(x) {}

  [[nodiscard]] Fit with(double exponent, bool is_simple) const {
    const Values p = polynomial(exponent);
    Fit fit{exponent, is_simple, resampler_.coefficients(p)};
    for (std::size_t j = 0; j < panel_nodes; ++j) {
      fit.height = std::max(fit.height, magnitude(p[j]));
      fit.mean += magnitude(p[j]) / panel_nodes;
      if (j + tail_terms >= panel_nodes) fit.error += magnitude(fit.coefficients[j]);
      fit.steepest += 2.0 * j * j * magnitude(fit.coefficients[j]);
    }
    return fit;
  }

  /// The power through the first two samples.
  [[nodiscard]] double first_guess() const {
    return std::log(std::abs(density_[1]) / std::abs(density_[0])) / std::log(x_[1] / x_[0]);
  }

  /// Gauss-Newton steps on the last coefficients of x^-α f.
  [[nodiscard]] double improved(double exponent) const {
    constexpr int steps = 5;
    for (int k = 0; k < steps; ++k) {
      Values p = polynomial(exponent);
      const Array tail = resampler_.coefficients(p);
      for (std::size_t j = 0; j < panel_nodes; ++j) p[j] *= std::log(x_[j]);
      const Array change = resampler_.coefficients(p);
      const double unit = magnitude(change[panel_nodes - tail_terms]);
      double along = 0;
      double length = 0;
      for (std::size_t j = panel_nodes - tail_terms; j < panel_nodes; ++j) {
        along += (std::conj(change[j] / unit) * (tail[j] / unit)).real();
        length += std::norm(change[j] / unit);
      }
      if (!(std::abs(along / length) < 0.25)) break;
      exponent += along / length;
    }
    return exponent;
  }

 private:
  [[nodiscard]] Values polynomial(double exponent) const {
    Values p = density_;
    for (std::size_t j = 0; exponent != 0 && j < panel_nodes; ++j)
      p[j] *= std::pow(x_[j], -exponent);
    return p;
  }

  std::array<double, panel_nodes> x_;
  Values density_;
  Resampler resampler_;
};

double relative_error(const Fit& fit) { return fit.error == 0 ? 0 : fit.error / fit.height; }

/// The nearest fraction with a small denominator, or with three decimals.
double simple_fraction(double exponent, double within) {
  for (int denominator = 1; denominator <= most_denominator; ++denominator) {
    const double fraction = std::round(exponent * denominator) / denominator;
    if (std::abs(fraction - exponent) <= within) return fraction;
  }
  return std::round(exponent * 1000) / 1000;
}

/// The best fit with a power, if the samples suggest one.
std::optional<Fit> fit_power(const Fitter& fitter) {
  double guess = fitter.first_guess();
  if (!(std::abs(guess) < steepest_power)) return std::nullopt;
  if (guess > 0) guess -= std::floor(guess);  // the polynomial takes the whole part
  const auto is_usable = [](double exponent) {
    return exponent < 1 - least_fraction && std::abs(exponent) >= least_fraction;
  };
  if (const double likely = simple_fraction(guess, guess_error); is_usable(likely)) {
    Fit fit = fitter.with(likely, true);
    if (relative_error(fit) <= rounding_tail) return fit;
  }
  // A lower power always makes p smoother, so it must stay near what the first samples show.
  double exponent = fitter.improved(guess);
  if (std::abs(exponent - guess) > guess_error) exponent = guess;
  if (!is_usable(exponent)) return std::nullopt;
  Fit best = fitter.with(exponent, false);
  if (relative_error(best) > resolved_tail) return best;
  Fit simple = fitter.with(simple_fraction(exponent, 1e-6), true);
  const bool is_as_good =
      relative_error(simple) <= std::max(4 * relative_error(best), rounding_tail);
  return is_as_good && is_usable(simple.exponent) ? simple : best;
}

}  // namespace

std::span<const double> node_parameters() {
  static const auto shared = [] {
    std::array<double, panel_nodes> x{};
    std::ranges::transform(quadrature::chebyshev_points(panel_nodes), x.begin(),
                           [](const auto& point) { return static_cast<double>(point.from_lo); });
    return x;
  }();
  return shared;
}

Complex Fit::operator()(double x) const {
  const Complex p = quadrature::chebyshev_sum(coefficients, 2 * x - 1);
  return exponent == 0 ? p : std::pow(x, exponent) * p;
}

double Fit::slope(double x) const {
  if (exponent == 0) return steepest;
  return steepest + std::abs(exponent) * height * std::pow(x, std::max(exponent, 0.0) - 1);
}

Fit fit_panel(const Panel& panel, std::span<const Sample> samples) {
  std::array<double, panel_nodes> x{};
  Values density;
  for (std::size_t j = 0; j < panel_nodes; ++j) {
    x[j] = panel.parameter(samples[j].t);
    density[j] = panel.density(samples[j].value, x[j]);
  }
  const Fitter fitter(x, density);
  Fit fit = fitter.with(0, true);
  if (panel.has_vertex() && relative_error(fit) > rounding_tail) {
    std::optional<Fit> power = fit_power(fitter);
    if (power && 2 * relative_error(*power) < relative_error(fit)) fit = *std::move(power);
  }
  // What is below the rounding of the sum only slows it.
  while (fit.coefficients.size() > 1 &&
         magnitude(fit.coefficients.back()) < epsilon / 2 * fit.mean) {
    fit.coefficients.pop_back();
  }
  return fit;
}

}  // namespace csie::line
