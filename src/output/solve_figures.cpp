#include "output/solve_figures.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/numbers.hpp"
#include "output/convergence_figures.hpp"
#include "output/numbers.hpp"
#include "output/points.hpp"
#include "solver/portrait.hpp"

namespace csie::output {
namespace {

Axis parameter_axis(const Contour& contour) {
  if (const auto* interval = std::get_if<Interval>(&contour)) {
    return {.label = "t", .range = Range{interval->lo, interval->hi}};
  }
  return {.label = "θ", .scale = Axis::Scale::angle, .range = Range{0, two_pi}};
}

/// The solution and its free functions, as graphs over the contour's parameter.
class Graphs {
 public:
  Graphs(const Solution& solution, const Contour& contour, std::optional<double> trouble)
      : solution_(solution),
        axis_(parameter_axis(contour)),
        ends_(solution.ends()),
        at_(regular_points(contour, points_to_draw(solution.nodes()))),
        trouble_(trouble) {}

  [[nodiscard]] Figure solution() const {
    Figure figure = draw("Solution", "u", solution_.components(), [&](std::size_t c) {
      return Named{component_name("u", c, solution_), solution_(at_, c)};
    });
    if (solution_.nullity() > 0) figure.caption += " This is the solution of least norm.";
    keep_ends_from_flattening(figure);
    return figure;
  }

  [[nodiscard]] Figure smooth_part() const {
    const double at_lo = ends_->exponents[0];
    const double at_hi = ends_->exponents[1];
    Figure figure = draw("Solution without its end factors", "u / w", solution_.components(),
                         [&](std::size_t c) {
                           std::vector<Complex> values = solution_(at_, c);
                           for (std::size_t j = 0; j < at_.size(); ++j) {
                             values[j] /= std::pow(at_[j] - axis_.range->lo, at_lo) *
                                          std::pow(axis_.range->hi - at_[j], at_hi);
                           }
                           return Named{component_name("u", c, solution_) + " / w", values};
                         });
    figure.caption += fmt::format(
        " w is the product of the distances from the two ends, to the powers {:.4g} and {:.4g}.",
        at_lo, at_hi);
    return figure;
  }

  [[nodiscard]] Figure free_functions() const {
    const std::size_t components = solution_.components();
    Figure figure =
        draw("Free functions", "v", solution_.nullity() * components, [&](std::size_t j) {
          const std::size_t which = j / components;
          const std::size_t c = j % components;
          const std::string part = components == 1 ? "" : fmt::format("[{}]", c + 1);
          return Named{fmt::format("v{}{}", which + 1, part),
                       solution_.free_function(which, at_, c)};
        });
    figure.caption += " They are orthonormal, and any combination of them may be added to u.";
    keep_ends_from_flattening(figure);
    return figure;
  }

 private:
  struct Named {
    std::string name;
    std::vector<Complex> values;
  };

  [[nodiscard]] Figure draw(std::string title, std::string label, std::size_t count,
                            const std::function<Named(std::size_t)>& function) const {
    Figure figure{.title = std::move(title),
                  .x = axis_,
                  .y = {.label = std::move(label)},
                  .trouble = trouble_};
    for (std::size_t j = 0; j < std::min(count, Figure::colours); ++j) {
      const Named named = function(j);
      const double noise =
          noise_level(largest_part(named.values), solution_.error_estimate(), solution_.status());
      add_function(figure, named.name, at_, named.values, noise, j);
    }
    if (count > Figure::colours) {
      figure.caption = fmt::format("The first {} of {} are drawn.", Figure::colours, count);
    }
    return figure;
  }

  /// Fits the vertical axis to all but the last stretch before each unbounded end.
  void keep_ends_from_flattening(Figure& figure) const {
    if (!ends_ || std::min(ends_->exponents[0], ends_->exponents[1]) >= 0) return;
    const double stretch = 0.01 * (axis_.range->hi - axis_.range->lo);
    const double lo = axis_.range->lo + (ends_->exponents[0] < 0 ? stretch : 0);
    const double hi = axis_.range->hi - (ends_->exponents[1] < 0 ? stretch : 0);
    Range range;
    for (const Series& series : figure.series) {
      for (const Complex point : series.points) {
        if (point.real() < lo || point.real() > hi) continue;
        range = {std::min(range.lo, point.imag()), std::max(range.hi, point.imag())};
      }
    }
    figure.y.range = range;
    figure.caption += " The graph is cut off at an unbounded end.";
  }

  const Solution& solution_;
  Axis axis_;
  std::optional<Ends> ends_;
  std::vector<double> at_;
  std::optional<double> trouble_;
};

std::vector<Complex> closed_line(std::vector<Complex> points) {
  if (!points.empty()) points.push_back(points.front());
  return points;
}

Figure contour_figure(const nystrom::Portrait& portrait, const Contour& contour,
                      std::span<const Complex> field_points) {
  Figure figure = plane_figure("Contour", "The arrows show the direction of integration.");
  const auto* interval = std::get_if<Interval>(&contour);
  std::vector<Complex> line = closed_line(portrait.pieces.front().positions);
  if (interval != nullptr) line = {interval->lo, interval->hi};
  // A distant field point would shrink the contour to a dot.
  double reach = 0;
  for (const Complex point : line) reach = std::max(reach, 2 * std::abs(point - line.front()));
  Series nearby{.label = "field points nearby", .mark = Series::Mark::dots, .colour = 1};
  for (const Complex z : field_points) {
    if (!line.empty() && std::abs(z - line.front()) <= reach) nearby.points.push_back(z);
  }
  if (interval != nullptr) figure.series.push_back({.points = line, .mark = Series::Mark::dots});
  figure.series.push_back({.points = std::move(line), .arrows = true});
  if (!nearby.points.empty()) figure.series.push_back(std::move(nearby));
  if (portrait.trouble) {
    figure.series.push_back(
        {fmt::format("fails at {} = {:.6g}", parameter_axis(contour).label, *portrait.trouble),
         {portrait.trouble_point},
         Series::Mark::cross,
         Figure::red});
  }
  return figure;
}

std::string_view symbol_formula(Form form) {
  if (form == Form::riemann) return "det G";
  return form == Form::hilbert ? "det(a − ib)/det(a + ib)" : "det(a − b)/det(a + b)";
}

/// Breaks the line where it passes through infinity, to come back from the other side.
void break_at_poles(std::vector<Complex>& line, double window) {
  for (std::size_t j = 1; j < line.size(); ++j) {
    if (std::abs(line[j]) > window && (line[j] / line[j - 1]).real() < 0) line[j] = infinity;
  }
}

Figure symbol_figure(const nystrom::Portrait& portrait, const Solution& solution, Form form) {
  Figure figure =
      plane_figure("Symbol", fmt::format("{} along the contour. ", symbol_formula(form)));
  figure.series.push_back(
      {.points = closed_line(portrait.pieces.front().symbol), .colour = 2, .arrows = true});
  if (solution.status() != Status::not_normal) {
    figure.caption += fmt::format("Its winding number about 0 is the index, {}.", solution.index());
    // A constant symbol is a single point, which a line would not show.
    const Complex start = portrait.pieces.front().symbol.front();
    const bool constant =
        std::all_of(portrait.pieces.front().symbol.begin(), portrait.pieces.front().symbol.end(),
                    [&](Complex z) { return std::abs(z - start) <= noise_level(std::abs(start)); });
    figure.series.push_back({constant ? "at every θ" : "at θ = 0", {start}, Series::Mark::dots, 2});
    figure.series.push_back({"origin", {0.0}, Series::Mark::cross, Figure::grey});
    return figure;
  }
  figure.caption += "It reaches 0 or infinity, so the equation has no index.";
  figure.series.push_back({"origin", {0.0}, Series::Mark::cross, Figure::red});
  std::vector<double> sizes;
  for (const Complex point : portrait.pieces.front().symbol) {
    if (is_finite(point)) sizes.push_back(std::abs(point));
  }
  if (sizes.empty()) return figure;
  std::sort(sizes.begin(), sizes.end());
  const double window = 6 * sizes[sizes.size() / 2];  // the curve's bulk, without its pole
  if (window > 0 && sizes.back() > window) {
    figure.x.range = figure.y.range = Range{-window, window};
    break_at_poles(figure.series.front().points, window);
  }
  return figure;
}

Figure defect_figure(const nystrom::Portrait& portrait, const Contour& contour) {
  const auto defect = [&](std::size_t j) { return portrait.pieces.front().defect[j]; };
  const double largest = *std::max_element(portrait.pieces.front().defect.begin(),
                                           portrait.pieces.front().defect.end());
  return {.title = "What no function can match",
          .caption = "The part of the right side that the best u leaves over.",
          .x = parameter_axis(contour),
          .y = {.label = "|f − A u|", .range = Range{0, largest}},
          .series = {{.points = graph(portrait.pieces.front().parameters, defect),
                      .colour = Figure::red}}};
}

}  // namespace

std::vector<Figure> solve_figures(const Solution& solution, const SolveRequest& request) {
  const Contour& contour = request.problem.contour;
  const nystrom::Portrait portrait = solver::discrete(solution).portrait();
  std::vector<Figure> figures;
  if (solution.has_values()) {
    std::optional<double> trouble = portrait.trouble;
    if (trouble && *trouble < 0 && !solution.ends()) *trouble += two_pi;
    const Graphs graphs(solution, contour, trouble);
    figures.push_back(graphs.solution());
    if (solution.ends()) figures.push_back(graphs.smooth_part());
    if (solution.nullity() > 0) figures.push_back(graphs.free_functions());
  }
  if (solution.status() == Status::no_solution && !portrait.pieces.front().defect.empty())
    figures.push_back(defect_figure(portrait, contour));
  if (!portrait.pieces.front().symbol.empty()) {
    figures.push_back(symbol_figure(portrait, solution, request.problem.form));
  }
  figures.push_back(contour_figure(portrait, contour, request.field));
  // u = 0 has neither coefficients nor an error to draw.
  const auto positive = [](double size) { return size > 0; };
  if (solution.has_values() &&
      std::any_of(portrait.decay.begin(), portrait.decay.end(), positive)) {
    figures.push_back(decay_figure(portrait.decay));
    figures.push_back(error_figure(solution, request));
  }
  return figures;
}

}  // namespace csie::output
