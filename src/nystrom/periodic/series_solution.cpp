#include "nystrom/periodic/series_solution.hpp"

#include <fmt/core.h>

#include "core/numbers.hpp"
#include "nystrom/periodic/measures.hpp"

namespace csie::nystrom::periodic {
namespace {

constexpr std::size_t portrait_points = 2048;
/// The terms of the residual that unmet() gives, besides twice the index.
constexpr std::size_t unmet_terms = 65;

std::vector<double> parameters_along(const Basis& basis) {
  std::vector<double> points;
  const bool closed = !basis.end_exponents();
  for (std::size_t j = 0; j < portrait_points; ++j) {
    points.push_back(basis.point_at(closed ? two_pi * j / portrait_points
                                           : pi - pi * j / (portrait_points - 1)));
  }
  return points;
}

Complex determinant_ratio(const std::array<linear::Dense, 2>& sides) {
  const std::vector<Complex> c = linear::eigenpairs(sides[0]).values;
  const std::vector<Complex> d = linear::eigenpairs(sides[1]).values;
  Complex ratio = 1;
  for (std::size_t i = 0; i < c.size(); ++i) ratio *= d[i] / c[i];
  return ratio;
}

void raise(std::vector<double>& heights, std::size_t j, double height) {
  if (j == heights.size()) heights.push_back(0);
  heights[j] = std::max(heights[j], height);
}

}  // namespace

std::vector<Vertex> SeriesSolution::vertices() const {
  const Basis& basis = space().basis();
  const auto exponents = basis.end_exponents();
  if (!exponents) return {};
  return {{basis.point_at(pi), {(*exponents)[0]}}, {basis.point_at(0), {(*exponents)[1]}}};
}

std::optional<Ends> SeriesSolution::ends() const {
  const auto exponents = space().basis().end_exponents();
  if (!exponents) return {};
  Ends ends{*exponents};
  for (std::size_t i = 0; i < components() && !series_.u.empty(); ++i) {
    const auto [lo, hi] = space().basis().end_coefficients(u(i));
    ends.coefficients.push_back({scale(i) * lo, scale(i) * hi});
  }
  return ends;
}

Portrait SeriesSolution::portrait() const {
  const Basis& basis = space().basis();
  Portrait result;
  PieceOutline& piece = result.pieces.emplace_back();
  piece.is_closed = !basis.end_exponents();
  piece.parameters = parameters_along(basis);
  const Array contour = basis.sites(piece.parameters).t;
  piece.positions.assign(contour.begin(), contour.end());
  for (const auto& sides : setting_->equation->symbol_at(piece.parameters)) {
    piece.symbol.push_back(determinant_ratio(sides));
  }
  result.trouble = series_.trouble;
  if (result.trouble) result.trouble_point = basis.sites(std::span(&*result.trouble, 1)).t.front();
  for (std::size_t i = 0; i < components() && !series_.u.empty(); ++i) {
    std::size_t j = 0;
    for (const double size : basis.decay(u(i))) raise(result.decay, j++, scale(i) * size);
    if (!piece.is_closed) continue;
    const Array found = values(Array(piece.parameters.begin(), piece.parameters.end()), i, {});
    piece.u.emplace_back(found.begin(), found.end());
    j = 0;
    for (const Complex value :
         basis.smooth_part(space().component(series_.residual, i), piece.parameters)) {
      raise(piece.defect, j++, std::abs(value));
    }
  }
  return result;
}

std::vector<PointOnPiece> SeriesSolution::spread_points(std::size_t count) const {
  const Basis& basis = space().basis();
  std::vector<PointOnPiece> points;
  for (std::size_t j = 0; j < count; ++j) {
    points.push_back(
        {basis.end_exponents() ? basis.point_at(pi - pi * (j + 0.5) / count) : two_pi * j / count});
  }
  return points;
}

Array SeriesSolution::values(View points, std::size_t component,
                             std::optional<std::size_t> free_function) const {
  const Basis& basis = space().basis();
  const std::string key = "at";
  std::vector<double> real(points.size());
  std::vector<double> factors(points.size());
  for (std::size_t j = 0; j < points.size(); ++j) {
    real[j] = real_point(points[j], key);
    factors[j] = basis.end_factor(real[j], key);
  }
  Array values = basis.smooth_part(
      free_function ? space().component(series_.free[*free_function], component) : u(component),
      real);
  const double unit =
      free_function ? space().scale(component) / space().largest_scale() : scale(component);
  for (std::size_t j = 0; j < points.size(); ++j) values[j] *= unit * factors[j];
  return values;
}

Array SeriesSolution::running_integral(View /*points*/, std::size_t /*component*/) const {
  throw InputError("running_integral", "it needs another contour");
}

Array SeriesSolution::field(View z, std::size_t component) const {
  Array values = space().basis().field(u(component), z);
  for (Complex& value : values) value = setting_->infinity[component] + scale(component) * value;
  return values;
}

Complex SeriesSolution::measure(const Measure& measure, const std::string& key) const {
  if (measure.kind == Measure::Kind::exponent) {
    const std::size_t end = end_at(measure.point, space().basis(), key);
    return vertices()[end].exponents.front();
  }
  const Functional functional = functional_of(measure, key, space(), {});
  const std::size_t i = measure.component;
  return scale(i) * functional.of(u(i)) +
         (measure.kind == Measure::Kind::field ? setting_->infinity[i] : 0);
}

double SeriesSolution::true_error(const List<Function>& exact) const {
  const Basis& basis = space().basis();
  const std::vector<double> points =
      basis.survey(basis.end_exponents() ? 1024 : std::max<std::size_t>(2 * u(0).size(), 1024));
  const Sites sites = basis.sites(points);
  double error = 0;
  double largest = 0;
  std::size_t component = 0;
  for (const auto& term : problem::spread(exact, components(), "exact")) {
    const Array known = sites.values(term.value);
    const Array found = values(Array(points.begin(), points.end()), component++, {});
    for (std::size_t j = 0; j < points.size(); ++j) {
      if (!is_finite(known[j])) {
        throw InputError(term.key, fmt::format("the value at {} is not a finite number",
                                               basis.name(sites.theta[j])));
      }
      const double factor = basis.end_factor(points[j], term.key);
      error = std::max(error, std::abs(found[j] - known[j]) / factor);
      largest = std::max(largest, std::abs(known[j]) / factor);
    }
  }
  return largest > 0 ? error / largest : error;
}

std::vector<Complex> SeriesSolution::unmet() const {
  const std::size_t terms = unmet_terms + 2 * static_cast<std::size_t>(std::abs(index()));
  const Array moments = space().resized(series_.residual, terms);
  const std::vector<double>& rows = setting_->equation->dominant().row_scales;
  std::vector<Complex> unmet;
  for (std::size_t j = 0; j < moments.size(); ++j) {
    unmet.push_back(moments[j] * (series_.residual_unit * series_.unit / rows[j / terms]));
  }
  for (const Constraint& constraint : setting_->constraints) {
    const std::size_t i = constraint.component;
    unmet.push_back(constraint.value - scale(i) * constraint.functional.of(u(i)));
  }
  return unmet;
}

std::vector<double> SeriesSolution::unmet_sizes() const {
  const std::size_t terms = unmet_terms + 2 * static_cast<std::size_t>(std::abs(index()));
  const DominantPart& dominant = setting_->equation->dominant();
  const double height = space().height(series_.u).scaled;
  std::vector<double> sizes;
  for (const double row : dominant.row_scales) {
    sizes.insert(sizes.end(), terms,
                 (series_.residual_unit + dominant.norm * height) * series_.unit / row);
  }
  for (const Constraint& constraint : setting_->constraints) {
    sizes.push_back(std::abs(constraint.value) +
                    scale(constraint.component) * constraint.functional.norm * height);
  }
  return sizes;
}

double SeriesSolution::size_of(const Measure& measure, const std::string& key) const {
  if (measure.kind == Measure::Kind::exponent) return 1;
  const double functional_norm = functional_of(measure, key, space(), {}).norm;
  return scale(measure.component) * functional_norm * space().height(series_.u).scaled;
}

}  // namespace csie::nystrom::periodic
