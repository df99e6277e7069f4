#include <fmt/core.h>

#include "core/numbers.hpp"
#include "solver/solution_data.hpp"

namespace csie {
namespace {

using detail::SolutionData;

/// The series of one component of x, which is u or a free function.
View series_of(const SolutionData& data, View x, std::size_t component) {
  if (x.empty()) throw std::logic_error("the solution has no values: " + data.message);
  if (component >= data.space.components()) {
    throw InputError("component",
                     fmt::format("{} is out of range; they count from 0, and there are {}",
                                 component, data.space.components()));
  }
  return data.space.component(x, component);
}

std::vector<Complex> values_of(const SolutionData& data, View x, double unit,
                               std::span<const double> points, std::size_t component) {
  const View series = series_of(data, x, component);
  const nystrom::Basis& basis = data.space.basis();
  const std::string key = "at";
  std::vector<Complex> values(points.size());
  for (std::size_t j = 0; j < points.size(); ++j) values[j] = basis.end_factor(points[j], key);
  const Array smooth = basis.smooth_part(series, points);
  const double scale = unit * data.space.scale(component);
  for (std::size_t j = 0; j < points.size(); ++j) values[j] = scale * values[j].real() * smooth[j];
  return values;
}

}  // namespace

Solution::Solution(std::shared_ptr<const SolutionData> data) : data_(std::move(data)) {}

Status Solution::status() const { return data_->status; }
const std::string& Solution::message() const { return data_->message; }
bool Solution::has_values() const { return !data_->u.empty(); }
int Solution::index() const { return data_->equation->dominant().index; }
std::size_t Solution::nullity() const { return data_->free.size(); }
std::size_t Solution::components() const { return data_->space.components(); }
std::size_t Solution::nodes() const { return data_->nodes; }
double Solution::error_estimate() const { return has_values() ? data_->error_estimate : infinity; }
double Solution::residual() const { return data_->residual; }

double Solution::true_error(const List<Function>& exact) const {
  const nystrom::Basis& basis = data_->space.basis();
  const std::size_t length = series_of(*data_, data_->u, 0).size();
  const std::vector<double> points =
      basis.survey(basis.end_exponents() ? 1024 : std::max<std::size_t>(2 * length, 1024));
  const nystrom::Sites sites = basis.sites(points);
  double error = 0;
  double largest = 0;
  std::size_t component = 0;
  for (const auto& term : problem::spread(exact, components(), "exact")) {
    const Array known = sites.values(term.value);
    const std::vector<Complex> found = (*this)(points, component++);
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

Complex Solution::operator()(double point, std::size_t component) const {
  return (*this)(std::span(&point, 1), component).front();
}

std::vector<Complex> Solution::operator()(std::span<const double> points,
                                          std::size_t component) const {
  return values_of(*data_, data_->u, data_->unit, points, component);
}

std::vector<Complex> Solution::free_function(std::size_t which, std::span<const double> points,
                                             std::size_t component) const {
  if (which >= nullity()) {
    throw InputError(
        "which", fmt::format("{} is out of range; free functions count from 0, and there are {}",
                             which, nullity()));
  }
  return values_of(*data_, data_->free[which], 1 / data_->space.largest_scale(), points, component);
}

std::vector<Complex> Solution::field(std::span<const Complex> z, std::size_t component) const {
  std::vector<Complex> values;
  for (const Complex value :
       data_->space.basis().field(series_of(*data_, data_->u, component), z)) {
    values.push_back(data_->infinity[component] +
                     data_->unit * data_->space.scale(component) * value);
  }
  return values;
}

std::optional<Ends> Solution::ends() const {
  const auto exponents = data_->space.basis().end_exponents();
  if (!exponents) return {};
  Ends ends{*exponents};
  for (std::size_t i = 0; i < components() && has_values(); ++i) {
    const auto [lo, hi] = data_->space.basis().end_coefficients(series_of(*data_, data_->u, i));
    const double scale = data_->unit * data_->space.scale(i);
    ends.coefficients.push_back({scale * lo, scale * hi});
  }
  return ends;
}

}  // namespace csie
