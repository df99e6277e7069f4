#include "output/solve_result.hpp"

#include <fmt/core.h>

#include "output/json.hpp"
#include "output/numbers.hpp"
#include "output/points.hpp"
#include "output/solve_figures.hpp"

namespace csie::output {

std::string component_name(std::string_view name, std::size_t component, const Solution& solution) {
  return solution.components() == 1 ? std::string(name) : fmt::format("{}{}", name, component + 1);
}

SolveResult::SolveResult(Description description, Solution solution, SolveRequest request)
    : Result(std::move(description)), solution_(std::move(solution)), request_(std::move(request)) {
  if (!solution_.has_values()) return;
  const Contour& contour = request_.problem.contour;
  brief_ = tabulate(regular_points(contour, points_for_people));
  full_ = tabulate(request_.at ? std::move(*request_.at)
                               : regular_points(contour, points_for_programs));
  for (std::size_t c = 0; c < solution_.components() && !request_.field.empty(); ++c) {
    field_.push_back(solution_.field(request_.field, c));
  }
  if (request_.exact) true_error_ = solution_.true_error(*request_.exact);

  // The size of u comes from regular points: the user's may all be zeros of u, or lie at an
  // unbounded end. Their number is prime, so that they are not all zeros of sin(m theta) either.
  constexpr std::size_t probes = 31;
  double size = 0;
  for (const auto& values : tabulate(regular_points(contour, probes)).u) {
    size = std::max(size, largest_part(values));
  }
  noise_ = noise_level(size, solution_.error_estimate(), solution_.status());
}

SolveResult::Tabulation SolveResult::tabulate(std::vector<double> at) const {
  Tabulation tabulation{.at = std::move(at)};
  for (std::size_t c = 0; c < solution_.components(); ++c) {
    tabulation.u.push_back(solution_(tabulation.at, c));
  }
  return tabulation;
}

Outcome SolveResult::own_outcome() const {
  Outcome outcome{solution_.status(), solution_.message()};
  if (outcome.status == Status::solved && solution_.nullity() > 0) {
    outcome.warnings.push_back(outcome.message);
  } else if (outcome.status == Status::solved && true_error_ > request_.options.tolerance) {
    outcome.warnings.push_back(
        fmt::format("u differs from 'exact' by {} of its size; check that both belong to the same "
                    "equation, with the same signs and factors",
                    roughly(*true_error_)));
  }
  return outcome;
}

std::vector<Fact> SolveResult::facts() const {
  if (solution_.status() == Status::not_normal) return {};
  std::vector<Fact> facts{{"index", std::to_string(solution_.index())}};
  if (!solution_.has_values()) {
    facts.push_back({"defect", roughly(solution_.residual())});
    return facts;
  }
  if (solution_.nullity() > 0) {
    facts.push_back({"free functions", std::to_string(solution_.nullity())});
  }
  facts.push_back({"nodes", std::to_string(solution_.nodes())});
  facts.push_back({"error estimate", roughly(solution_.error_estimate())});
  if (true_error_) facts.push_back({"true error", roughly(*true_error_)});
  if (const auto ends = solution_.ends()) {
    facts.push_back({"end exponents", fmt::format("{}, {}", rounded(ends->exponents[0]),
                                                  rounded(ends->exponents[1]))});
    for (std::size_t c = 0; c < ends->coefficients.size(); ++c) {
      const auto& [lo, hi] = ends->coefficients[c];
      // Each has the units of u over a power of length, so u's own noise does not apply.
      const double noise = noise_level(largest_part(ends->coefficients[c]),
                                       solution_.error_estimate(), solution_.status());
      const std::string of = solution_.components() == 1 ? "" : fmt::format(" of u{}", c + 1);
      facts.push_back(
          {"end coefficients" + of, fmt::format("{}, {}", rounded(lo, noise), rounded(hi, noise))});
    }
  }
  return facts;
}

Table SolveResult::table_of(const Tabulation& tabulation) const {
  Table table{
      {std::holds_alternative<Interval>(request_.problem.contour) ? "t" : "theta", tabulation.at}};
  for (std::size_t c = 0; c < tabulation.u.size(); ++c) {
    table.push_back({component_name("u", c, solution_), tabulation.u[c], noise_});
  }
  return table;
}

std::vector<Table> SolveResult::tables() const {
  if (!solution_.has_values()) return {};
  std::vector<Table> tables{table_of(request_.at ? full_ : brief_)};
  if (field_.empty()) return tables;
  Table& table = tables.emplace_back(Table{{"z", request_.field}});
  for (std::size_t c = 0; c < field_.size(); ++c) {
    table.push_back({component_name("field", c, solution_), field_[c], noise_});
  }
  return tables;
}

std::vector<Figure> SolveResult::figures() const { return solve_figures(solution_, request_); }

Table SolveResult::values() const { return solution_.has_values() ? table_of(full_) : Table{}; }

void SolveResult::write_members(Json& json) const {
  if (solution_.status() == Status::not_normal) return;
  json.key("index").value(solution_.index());
  json.key("residual").value(solution_.residual());
  if (!solution_.has_values()) return;
  json.key("nullity").value(solution_.nullity());
  json.key("nodes").value(solution_.nodes());
  json.key("error_estimate").value(solution_.error_estimate());
  if (true_error_) json.key("true_error").value(*true_error_);
  if (const auto ends = solution_.ends()) {
    json.key("ends").object([&] {
      json.key("exponents").value(ends->exponents);
      json.key("coefficients").value(ends->coefficients);
    });
  }
  write_values(json);
}

void SolveResult::write_values(Json& json) const {
  json.key("at").value(full_.at);
  json.key("u").value(full_.u);
  json.key("null_space").list(solution_.nullity(), [&](std::size_t which) {
    json.list(solution_.components(),
              [&](std::size_t c) { json.value(solution_.free_function(which, full_.at, c)); });
  });
  if (field_.empty()) return;
  json.key("field_at").value(request_.field);
  json.key("field").value(field_);
}

}  // namespace csie::output
