#include <fmt/core.h>

#include "cli/flags.hpp"
#include "cli/output_files.hpp"
#include "cli/progress.hpp"
#include "cli/sampled_transform.hpp"
#include "input/arguments.hpp"
#include "output/points.hpp"

namespace csie::cli {
namespace {

output::Description describe_transform(Kind kind, const std::string& subject) {
  const auto named = [&](std::string_view name, std::string formula) {
    return output::Description{
        fmt::format("{} of {}", name, subject), std::move(formula), {{"f", subject}}};
  };
  switch (kind) {
    case Kind::hilbert:
      return named("Hilbert transform", "(H f)(θ) = 1/(2π) PV∫ cot((σ − θ)/2) f(σ) dσ");
    case Kind::cauchy:
      return named("Cauchy transform", "(S f)(t) = 1/(πi) PV∫ f(s)/(s − t) ds");
    case Kind::complex_hilbert:
      return named("Complex Hilbert transform", "(I f)(t) = 1/π PV∫ f(s)/(s − t) ds");
    case Kind::analytic:
      return named("Analytic signal", "f − i H f");
    case Kind::principal_value:
      return named("Principal value", "PV∫ f(s)/(s − t) ds");
  }
  throw std::logic_error("not a csie::Kind");
}

std::string formula_to_transform(const Arguments& given) {
  // Each is read alone first, so that a message points into the text as the user typed it.
  const std::string& f = given.text("EXPR");
  (void)input::function_argument("f", f);
  if (!given.get("--weight", input::function_argument)) return f;
  return fmt::format("({})*({})", f, given.text("--weight"));
}

std::unique_ptr<output::Result> transform_formula(Kind kind, output::TransformData data,
                                                  const Context& context) {
  const Arguments& given = context.arguments;
  if (given.has("--column")) throw InputError("", "--column needs --samples FILE");
  const std::string formula = formula_to_transform(given);
  const output::FunctionSubject subject{kind, input::function_argument("f", formula),
                                        with_flags({}, context)};
  if (data.at.empty()) {
    const bool for_programs = given.has("--json") || given.has("--output");
    data.at = output::equal_angles(for_programs ? output::points_for_programs
                                                : output::points_for_people);
    data.stride = data.at.size() / output::points_for_people;
  }
  context.progress.show({.stage = "transforming"});
  data.transform = transform(kind, subject.f, data.at, subject.options);
  data.add_field(subject.f, subject.options);
  data.subject = subject;
  return std::make_unique<output::TransformResult>(describe_transform(kind, formula),
                                                   std::move(data));
}

std::unique_ptr<output::Result> transform_file(Kind kind, output::TransformData data,
                                               const Context& context) {
  const Arguments& given = context.arguments;
  given.refuse_both("EXPR", "--samples", "each gives the function to transform");
  for (const char* flag : {"--weight", "--nodes", "--max-nodes", "--rule", "--tolerance"}) {
    given.refuse_both(flag, "--samples", "samples are transformed as they are, to rounding");
  }
  const std::string& file = given.text("--samples");
  context.files.protect(file);
  if (file != "-") context.progress.show({.stage = "reading"});
  input::Samples samples =
      input::read_samples(file, {given.has("--column") ? given.text("--column") : ""});

  std::string subject = file == "-" ? "standard input" : file;
  if (!samples.name.empty()) subject = fmt::format("{} in {}", samples.name, subject);
  output::Description description = describe_transform(kind, subject);
  description.warnings = samples.warnings;

  context.progress.show({"transforming", samples.values.size()});
  transform_samples(kind, std::move(samples), data);
  return std::make_unique<output::TransformResult>(std::move(description), std::move(data));
}

std::unique_ptr<output::Result> run_transform(const Context& context) {
  const Arguments& given = context.arguments;
  const Kind kind = given.get("--kind", input::kind_argument).value_or(Kind::hilbert);
  output::TransformData data;
  if (auto at = named_points(given, UnitCircle{})) data.at = std::move(*at);
  if (auto field = given.get("--field", input::complex_list_argument)) {
    data.field_points = std::move(*field);
  }
  return (given.has("--samples") ? transform_file : transform_formula)(kind, std::move(data),
                                                                       context);
}

}  // namespace

Command transform_command() {
  return {
      "transform",
      "Give the Hilbert or Cauchy transform of a function or of samples",
      {{"EXPR", "", "A function of theta or of t = exp(i theta), in quotes"},
       {"--samples", "FILE", "Transform one period of equally spaced samples instead"},
       {"--column", "C", "The samples' column, by name or by number"},
       {"--kind", "K", "hilbert (the default), cauchy, complex-hilbert or analytic"},
       {"--weight", "EXPR", "Transform the product of the function and this"},
       {"--tolerance", "X", "The relative error to reach (default 1e-12)"},
       {"--nodes", "N", "Apply the Szegő and anti-Szegő rules with N nodes each"},
       {"--max-nodes", "N", "Refine no further than this (default 2^20)"},
       {"--rule", "R", "averaged (the default), szego or anti-szego"},
       {"--at", "LIST", "Give the transform at these angles"},
       {"--points", "N", "Give it at N equally spaced angles (default 16; 256 in CSV and JSON)"},
       {"--field", "LIST", "Give the Cauchy integral at these points off the circle"}},
      "  csie transform 'exp(2*cos(theta))' --at=0.3,pi/2\n"
      "  csie transform 'cos(3*theta)' --points 64 -o image.csv\n"
      "  csie transform --samples image.csv --kind analytic --points 4",
      run_transform};
}

}  // namespace csie::cli
