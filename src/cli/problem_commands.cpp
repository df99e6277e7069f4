// The commands that read a problem file: solve and spectrum.
#include <fmt/core.h>

#include <map>
#include <utility>

#include "cli/flags.hpp"
#include "cli/output_files.hpp"
#include "cli/progress.hpp"
#include "input/arguments.hpp"
#include "input/problem_reader.hpp"
#include "output/numbers.hpp"
#include "output/points.hpp"
#include "output/solve_result.hpp"
#include "output/spectrum_result.hpp"

namespace csie::cli {
namespace {

using ResultPointer = std::unique_ptr<output::Result>;

std::string formula_of(Form form) {
  switch (form) {
    case Form::cauchy:
      return "a u(t) + b/(πi) PV∫ u(s)/(s − t) ds + ∫ k(t, s) u(s) ds = f";
    case Form::hilbert:
      return "a u(θ) + b/(2π) PV∫ cot((σ − θ)/2) u(σ) dσ + ∫ k(θ, σ) u(σ) dσ = f";
    case Form::interval:
      return "a u(t) + b/π PV∫ u(s)/(s − t) ds + ∫ k(t, s) u(s) ds = f";
    case Form::riemann:
      return "Φ⁺ = G Φ⁻ + g, and u = Φ⁺ − Φ⁻";
  }
  throw std::logic_error("not a csie::Form");
}

std::string contour_in_words(const Contour& contour) {
  const auto* interval = std::get_if<Interval>(&contour);
  if (interval == nullptr) {
    return std::holds_alternative<Curve>(contour) ? "a closed curve" : "the unit circle";
  }
  const auto word = [](End end) { return end == End::bounded ? "bounded" : "unbounded"; };
  if (interval->ends[0] == interval->ends[1]) {
    return fmt::format("[{}, {}], with u {} at both ends", output::rounded(interval->lo),
                       output::rounded(interval->hi), word(interval->ends[0]));
  }
  return fmt::format("[{0}, {1}], with u {2} at {0} and {3} at {1}", output::rounded(interval->lo),
                     output::rounded(interval->hi), word(interval->ends[0]),
                     word(interval->ends[1]));
}

/// Such as "u2(0.5) = 1". `weight` is the text of its integral's weight, if it has one.
std::string condition_in_words(const Condition& condition, const std::string& weight, Form form) {
  const std::string u =
      condition.component == 0 ? "u" : fmt::format("u{}", condition.component + 1);
  const std::string value = output::rounded(condition.value);
  if (condition.at) return fmt::format("{}({}) = {}", u, output::rounded(*condition.at), value);
  return fmt::format("∫ {}{} {} = {}", weight == "1" ? "" : "(" + weight + ") ", u,
                     form == Form::hilbert ? "dσ" : "ds", value);
}

output::Description describe(const input::LoadedProblem& loaded) {
  const Problem& problem = loaded.problem;
  std::vector<output::Fact> entries{{"contour", contour_in_words(problem.contour)}};
  std::map<std::string, std::string> weights;
  for (const auto& [key, text] : loaded.formulas) {
    if (key.starts_with("conditions")) {
      weights[key] = text;
    } else {
      entries.push_back({key, text});
    }
  }
  if (problem.form == Form::riemann) {
    std::string values;
    for (const Complex value : problem.infinity.entries) {
      values += (values.empty() ? "" : ", ") + output::rounded(value);
    }
    entries.push_back({"infinity", values});
  }
  for (std::size_t j = 0; j < problem.conditions.size(); ++j) {
    const std::string& weight = weights[fmt::format("conditions[{}].integral", j + 1)];
    entries.push_back(
        {"condition", condition_in_words(problem.conditions[j], weight, problem.form)});
  }
  std::string heading = "where";
  for (const auto& [name, text] : loaded.parameters) {
    entries.push_back({std::exchange(heading, ""), fmt::format("{} = {}", name, text)});
  }
  return {loaded.title.empty() ? loaded.origin->source.name : loaded.title,
          formula_of(problem.form), std::move(entries), loaded.warnings};
}

/// Reads the file and runs `work` on it. The library's errors get their place in the file.
ResultPointer with_problem_file(const Context& context,
                                ResultPointer (*work)(const input::LoadedProblem&,
                                                      const Context&)) {
  const std::string& file = context.arguments.text("FILE");
  context.files.protect(file);
  if (file != "-") context.progress.show({.stage = "reading"});
  const input::LoadedProblem loaded =
      input::read_problem_file(file, context.arguments.all("--set"));
  for (const auto& read : loaded.files) context.files.protect(read);
  try {
    return work(loaded, context);
  } catch (const InputError& error) {
    if (error.key().starts_with("--") || error.key().empty() ||
        under_flag_name(error, context.arguments))
      throw;
    throw loaded.locate(error);
  }
}

ResultPointer solve_problem(const input::LoadedProblem& loaded, const Context& context) {
  const Contour& contour = loaded.problem.contour;
  auto at = named_points(context.arguments, contour);
  if (!at && loaded.output.points) at = output::regular_points(contour, *loaded.output.points);
  if (!at && !loaded.output.at.empty()) at = loaded.output.at;
  auto field = context.arguments.get("--field", input::complex_list_argument);

  const Options options = with_flags(loaded.options, context);
  Solution solution = solve(loaded.problem, options);
  context.progress.show({"evaluating", solution.nodes()});
  return std::make_unique<output::SolveResult>(
      describe(loaded), std::move(solution),
      output::SolveRequest{loaded.problem, options, std::move(at),
                           field.value_or(loaded.output.field), loaded.exact});
}

ResultPointer find_spectrum(const input::LoadedProblem& loaded, const Context& context) {
  SpectrumQuery query;
  query.near = context.arguments.get("--near", input::complex_argument).value_or(query.near);
  query.count = context.arguments.get("--count", input::count_argument).value_or(query.count);
  return std::make_unique<output::SpectrumResult>(
      describe(loaded), spectrum(loaded.problem, query, with_flags(loaded.options, context)),
      loaded.problem, query.near);
}

std::string forms_in_words() {
  return fmt::format(
      "Forms of the equation:\n  cauchy     {}\n  hilbert    {}\n  interval   {}\n"
      "  riemann    {}\n\n",
      formula_of(Form::cauchy), formula_of(Form::hilbert), formula_of(Form::interval),
      formula_of(Form::riemann));
}

Flag problem_operand() { return {"FILE", "", "A problem file, or - for standard input"}; }
Flag set_flag() { return {"--set", "NAME=VALUE", "Replace a parameter of the file", true}; }

}  // namespace

Command solve_command() {
  return {"solve",
          "Solve the equation in a problem file",
          {problem_operand(),
           {"--tolerance", "X", "The relative error to reach (default 1e-12)"},
           {"--nodes", "N", "Use N nodes, and do not refine"},
           {"--max-nodes", "N", "Refine no further than this (default 2^20)"},
           {"--rule", "R", "averaged (the default), szego or anti-szego"},
           set_flag(),
           {"--at", "LIST", "Give u at these points: theta, or t on an interval"},
           {"--points", "N", "Give u at N regular points (default 16; 256 in CSV and JSON)"},
           {"--field", "LIST", "Give the Cauchy integral of u at these points off the contour"}},
          "  echo 'equation: {form: cauchy, a: 3 + t, b: 1, f: exp(t)}' > example.yaml\n"
          "  csie solve example.yaml --at=0,pi/2\n"
          "  csie solve example.yaml --tolerance 1e-8 -o u.csv -o report.html",
          [](const Context& context) { return with_problem_file(context, solve_problem); },
          forms_in_words()};
}

Command spectrum_command() {
  return {"spectrum",
          "Find the eigenvalues and the smallest singular value of a + bS + K",
          {problem_operand(),
           {"--near", "Z", "Find the eigenvalues nearest this point (default 0)"},
           {"--count", "K", "Find this many (default 6)"},
           {"--tolerance", "X", "The relative error to reach (default 1e-12)"},
           set_flag()},
          "  echo 'equation: {form: hilbert, a: 2, k: cos(theta - sigma)}' > operator.yaml\n"
          "  csie spectrum operator.yaml --near 5 --count 2",
          [](const Context& context) { return with_problem_file(context, find_spectrum); }};
}

}  // namespace csie::cli
