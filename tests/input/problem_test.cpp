#include <fmt/core.h>

#include <fstream>

#include "core/limits.hpp"
#include "core/numbers.hpp"
#include "expression/evaluation.hpp"
#include "input/problem_text.hpp"

namespace csie::test {
namespace {

using input::LoadedProblem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

const std::string start = "equation:\n  form: cauchy\n";

TEST(ProblemFile, WhatYamlOrAnEncodingMayHaveChangedGetsAWarning) {
  const std::string rest = start + "  a: 2\n  f:";
  EXPECT_THAT(problem_of(rest + "\n    - t + 2\n").warnings,
              ElementsAre(StartsWith("p.yaml:5: f: YAML reads '- ' as the start of a list")));
  EXPECT_THAT(problem_of(rest + "\n    -t + 2\noutput:\n  at:\n  - 1\n").warnings, ElementsAre());
  // Cracks, in Windows-1251, GBK and Shift JIS.
  for (const char* title :
       {"\xD2\xF0\xE5\xF9\xE8\xED\xE0", "\xC1\xD1\xCE\xC6", "\x82\xAB\x97\xF4"}) {
    EXPECT_THAT(problem_of(rest + " t\ntitle: " + title).warnings,
                ElementsAre(StartsWith("p.yaml:5: this text is not UTF-8")));
  }
  EXPECT_THAT(problem_of(rest + " t\ntitle: \xE9t\xE9 \xE0 30\xB0").warnings, ElementsAre());
}

TEST(ProblemFile, AFormulaForAnotherRangeOfThetaGetsAWarning) {
  const std::string text = start + "  a: 2\n  f: if(theta < pi, sin(theta), 0)\n";
  EXPECT_THAT(problem_of(text).warnings, ElementsAre(HasSubstr("range: [0, 2*pi]")));
  EXPECT_THAT(problem_of(text + "contour: {range: [0, 2*pi]}").warnings, ElementsAre());
}

TEST(ProblemFile, WhatPythonWritesIsReadOrNamed) {
  const std::string rest = start + "  a: 2\n  f: t\n";
  EXPECT_EQ(problem_of(rest + R"(title: "\ud835\udf0e \\ud835\\udf0e")").title,
            R"(𝜎 \ud835\udf0e)");
  EXPECT_EQ(problem_of("\n{\"title\"\n:\"a\", equation: {form: cauchy, a: 2, f: t}}").title, "a");
  expect_refusals({{rest + R"(title: "\ud835")", "5", "stands for no character"},
                   {rest + "  b: !!python/object/apply:numpy.core.multiarray.scalar\n  - x", "5:6",
                    "NumPy number"}});
}

TEST(ProblemFile, OneOverrideMaySetSeveralParameters) {
  const std::string text = "parameters: {c: 1, p: 1}\n" + start + "  a: 2\n  f: t\n";
  const std::string output = "output: {at: [c, p]}";
  EXPECT_THAT(problem_of(text + output, {"c=max(2, 1), p=if(c == 2, 3, 0)"}).output.at,
              ElementsAre(2.0, 3.0));
  EXPECT_THAT(refusal([&] { return problem_of(text, {"c=2,5"}); }), HasSubstr("decimal"));
}

TEST(ProblemFile, EveryKeyReachesItsPlace) {
  const LoadedProblem file = problem_of(R"(
format: 1
title: Two cracks
parameters: {h: 2*c, c: 0.5}
contour: {interval: [-h, max(h, 3)], ends: [unbounded, Bounded]}
equation:
  form: interval
  b: 2
  k: [[0, s - t], [c, 0]]
  f: [t, min(t, 2)]
conditions:
  - {integral: s^2, value: max(1, 2)*i, component: 2}
  - at: c
    value: 0
exact: [1, 2]
solver: {tolerance: 1e-9, nodes: 010, max_nodes: 2^10, rule: anti-szego}
output: {points: 1e2, field: 4i}
)");
  const Problem& problem = file.problem;
  EXPECT_EQ(file.title, "Two cracks");
  EXPECT_EQ(problem.form, Form::interval);
  const auto& interval = std::get<Interval>(problem.contour);
  EXPECT_THAT((std::array{interval.lo, interval.hi}), ElementsAre(-1, 3));
  EXPECT_THAT(interval.ends, ElementsAre(End::unbounded, End::bounded));
  EXPECT_TRUE(problem.b.single);
  EXPECT_EQ(problem.a.rows[0][0].constant(), 0.0);
  EXPECT_EQ(values_of(problem.k.rows[0][1], on_line({0.25}), on_line({1}))[0], 0.75);
  EXPECT_EQ(problem.k.rows[1][0].constant(), 0.5);
  EXPECT_EQ(values_of(problem.f.entries[1], on_line({2.5}))[0], 2.0);
  EXPECT_EQ(values_of(*problem.conditions[0].integral, on_line({3}))[0], 9.0);
  EXPECT_EQ(problem.conditions[0].value, Complex(0, 2));
  EXPECT_EQ(problem.conditions[0].component, 1U);
  EXPECT_EQ(problem.conditions[1].at, 0.5);
  EXPECT_EQ(file.exact->entries[1].constant(), 2.0);
  EXPECT_EQ(file.options.tolerance, 1e-9);
  EXPECT_EQ(file.options.nodes, 10U);
  EXPECT_EQ(file.options.max_nodes, 1024U);
  EXPECT_EQ(file.options.rule, Rule::anti_szego);
  EXPECT_EQ(file.output.points, 100U);
  EXPECT_THAT(file.output.field, ElementsAre(Complex(0, 4)));
}

TEST(ProblemFile, OrdinaryVariantsGiveTheSameEquation) {
  for (const char* text :
       {"\uFEFFequation:\r\n  form: cauchy\r\n  a: 2.5\r\n",
        "equation:\n\tform: cauchy\n\ta:\t2.5\n", "equation:\n    form: cauchy\n\ta: 2.5\n",
        "EQUATION:\n\u00A0\u00A0Form: Cauchy\n  A:\u00A02.5",
        "---\nequation: {form: cauchy, a: '2.5'}\n...\n", "equation: {form: cauchy, a: 2.5}\n---\n",
        R"({"equation":{"form":"cauchy","a":2.5}})",
        "equation:\n  form: cauchy\n  b: &x 2.5\n  a: *x # the same",
        "equation:\n  form: cauchy\n  a: >\n    2\n    + 0.5\n",
        "equation:\n  form: cauchy\n  a: !!float 2.5"}) {
    EXPECT_EQ(problem_of(text).problem.a.rows[0][0].constant(), 2.5) << text;
  }
}

TEST(ProblemFile, CapitalAndSmallGDiffer) {
  const Problem problem =
      problem_of("equation: {form: riemann, g: 1, G: 2, Infinity: [3, 4]}").problem;
  EXPECT_EQ(problem.G.rows[0][0].constant(), 2.0);
  EXPECT_EQ(problem.g.entries[0].constant(), 1.0);
  EXPECT_THAT(problem.infinity.entries, ElementsAre(3.0, 4.0));
}

TEST(ProblemFile, AMessageHasThePlaceTheLineACaretAndTheRemedy) {
  EXPECT_EQ(refusal([] { return problem_of(start + "  f: 3.5*x\n"); }),
            "p.yaml:3:10: error: f: unknown name 'x'\n    f: 3.5*x\n           ^\nthe variables "
            "here are t and theta");
  expect_refusals({{start + "  f: \"θ + x\"", "3:11", "'x'"},
                   {start + "  f: 1 +\n    2*x", "4:7", "'x'"},
                   {start + "  f: |\n    1 +\n    x", "5:5", "'x'"},
                   {start + "  f: [1, min(t,  x)]", "3:18", "f[2]: "},
                   {"parameters:\n  p: 1 + x\n" + start, "2:10", "p: "}});
}

TEST(ProblemFile, FaultyKeysAreRefused) {
  expect_refusals({{start + "ouput: {}", "3:1", "did you mean 'output'"},
                   {start + "  a: 1\n  A: 2", "4:3", "twice, first on line 3"},
                   {start + "  b:\n\n  f: 1", "3:3", "b: the value is empty"},
                   {start + "f: 1", "3:1", "under 'equation'"},
                   {start + "  G: 0", "3:3", "riemann"},
                   {"equation: {form: riemann, g: 1}", "1:1", "'G' is missing"},
                   {"equation: {a: 1}", "1:1", "hilbert"},
                   {"title: x", " ", "'equation' is missing"},
                   {"# nothing\n", " ", "empty"},
                   {"format: 2\nnews: 1", "1:9", "too new"},
                   {"parameters: {p: 1, p: 2}", "1:20", "twice"},
                   {"parameters: {t: 1}", "1:14", "built-in"},
                   {start + "  <<: {a: 1}", "3:3", "merging"},
                   {start + "conditions: [{at: 0}]", "3:14", "'value'"},
                   {start + "output: {at: 1, points: 2}", "3:25", "not both"}});
}

TEST(ProblemFile, FaultyValuesAreRefused) {
  const std::string interval =
      "contour: {interval: [0, 1], ends: bounded}\nequation:\n  form: interval\n";
  expect_refusals({{start + "  a: [[1, 2], [3]]", "3:15", "rows differ"},
                   {start + "  a: [1, 2]", "3:7", "list of rows"},
                   {start + "  a: [1 0; 0 1]", "3:9", "missing"},
                   {start + "  f: []", "3:6", "empty"},
                   {start + "  k: {samples: k.csv}", "3:6", "a formula"},
                   {start + "solver: {nodes: 1e11}", "3:17", "nodes"},
                   {start + "solver: {tolerance: 0}", "3:21", "tolerance"},
                   {start + "output: {at: [t]}", "3:15", "constant"},
                   {start + "conditions: {integral: s*t, value: 0}", "3:24", "both t and s"},
                   {"contour: {curve: cos(t) + i*sin(t)}", "1:22", "here is theta"},
                   {interval + "  f: cos(theta)", "4:10", "here is t"},
                   {interval + "  f: {samples: f.csv}", "4:6", "closed contour"}});
}

TEST(ProblemFile, TheNotationOfBooksGetsAHint) {
  expect_refusals({{start + "  k: t*tau", "3:8", "the source point is s"},
                   {start + "contour: {circle: 0.5}", "3:11", "0.5*exp(i*theta)"}});
}

TEST(ProblemFile, CommasThatYamlWouldMisreadAreExplained) {
  expect_refusals({{start + "conditions: [{at: 0, value: 2,5}]", "3:30", "decimal comma"},
                   {start + "output: {at: [0,5, 1,5]}", "3:16", "decimal comma"},
                   {start + "output: {at: [0 -1]}", "3:17", "ambiguous"}});
  EXPECT_THAT(problem_of(start + "output: {at: [0,5,1,5]}").output.at, ElementsAre(0, 5, 1, 5));
}

TEST(ProblemFile, FaultsOfYamlAreExplained) {
  expect_refusals({{",\n", "1:1", "YAML"},
                   {"```yaml\n" + start + "```\n", "1:1", "Markdown"},
                   {"// exported\n{\n \"equation\": {}\n}", "1:1", "begins with #"},
                   {start + "  a: -Inf", "3:7", "not a finite number"},
                   {start + "---\n" + start, "3:1", "second document"},
                   {"title: \"Crack\n" + start, "1:8", "quote"},
                   {"title: Crack: mode I\n" + start, "1:13", "in quotes"},
                   {start + "  a:1\n  b: 2", "3:4", "space is missing"},
                   {start + "  a:1", "3:3", "space is missing"},
                   {start + "    a: 1", "3:6", "indent"},
                   {start + " a: 1", "3:2", "indent"},
                   {start + "  f: - t", "3:6", "minus sign"},
                   {start + "  f: [1, 2\n  a: 1", "3:6", "bracket"},
                   {start + "  f: *t", "3:6", "alias"},
                   {start + "  f: |t|", "3:7", "abs(x)"},
                   {start + "  f: !t 1", "3:6", "tag"},
                   {"equation:\n  form = cauchy", "2:3", "'='"}});
}

TEST(ProblemFile, NestingAndAliasesCannotBlowUp) {
  std::string laughs = "l0: &l0 [1, 1]\n";
  std::string stairs;
  for (int j = 1; j < 60; ++j) laughs += fmt::format("l{0}: &l{0} [*l{1}, *l{1}]\n", j, j - 1);
  for (int j = 0; j < 300; ++j) stairs += "- ";
  std::string wide = start + "  f: [1";
  for (int j = 0; j < 64; ++j) wide += ", 1";
  expect_refusals({{laughs, "", "too large"},
                   {"equation: &e {form: cauchy, a: *e}", "1:32", "contains it"},
                   {std::string(9999, '['), "1:201", "200 deep"},
                   {stairs + "1", "1:", "200 deep"},
                   {wide + "]", "3:6", "limit is 64"},
                   {"[" + std::string(input::most_entries + 1, ','), "1:", "entries"}});
}

TEST(ProblemFile, AnOverrideReplacesAParameter) {
  const std::string text = "parameters: {p: 1, rate: 2*p}\n" + start + "  a: rate";
  EXPECT_EQ(problem_of(text, {"p = 1 + 2"}).problem.a.rows[0][0].constant(), 6.0);
  EXPECT_THAT(refusal([&] { return problem_of(text, {"rat=1"}); }),
              HasSubstr("did you mean 'rate'"));
  EXPECT_THAT(refusal([&] { return problem_of(text, {"p=2,5"}); }),
              HasSubstr("p: this looks like a decimal comma\n  2,5\n   ^"));
  EXPECT_THAT(refusal([&] { return problem_of(text, {"p"}); }), HasSubstr("NAME=VALUE"));
}

TEST(ProblemFile, ASolversErrorGetsThePlaceOfItsKey) {
  const LoadedProblem file =
      problem_of(start + "  a: [[1, 2], [3, 4]]\nconditions:\n  - {at: 1, value: 2}");
  const auto located = [&](const char* key) {
    return std::string(file.locate({key, "bad"}).what());
  };
  EXPECT_THAT(located("a[2][1]"), StartsWith("p.yaml:3:16: error: a[2][1]: bad"));
  EXPECT_THAT(located("conditions[1].component"), StartsWith("p.yaml:5:5: "));
  EXPECT_THAT(located("b"), StartsWith("p.yaml:1:1: "));
  EXPECT_EQ(located("nodes"), "p.yaml: error: nodes: bad");
  EXPECT_EQ(file.locate({"b", "bad"}).key(), "b");
}

TEST(ProblemFile, SamplesLieBesideTheFileAndBecomeTheirInterpolant) {
  const std::filesystem::path folder =
      testing::TempDir() + fmt::format("csie-samples-{}", getpid());
  std::filesystem::create_directory(folder);
  std::ofstream(folder / "f.csv") << "deg,x,y\n-180,7,0\n-90,7,-1\n0,7,0\n90,7,1\n";
  std::ofstream(folder / "p.yaml") << start << "  f: {samples: f.csv, column: y}";
  EXPECT_THAT(at_angle(load_problem(folder / "p.yaml").problem.f.entries[0], 0.3),
              IsCloseTo(std::sin(0.3), 1e-14));
  EXPECT_THAT(input::read_problem_file(folder / "p.yaml").files,
              ElementsAre(folder / "p.yaml", folder / "f.csv"));

  std::filesystem::remove(folder / "f.csv");
  EXPECT_THAT(refusal([&] { return load_problem(folder / "p.yaml"); }),
              HasSubstr("p.yaml:3:16: error: f: there is no sample file"));
  std::filesystem::resize_file(folder / "p.yaml", limits::problem_file_bytes + 1);
  EXPECT_THAT(refusal([&] { return load_problem(folder / "p.yaml"); }),
              HasSubstr("limit of 16 MB"));
  std::filesystem::remove_all(folder);
}

}  // namespace
}  // namespace csie::test
