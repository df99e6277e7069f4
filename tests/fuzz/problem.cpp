#include "expression/wording.hpp"
#include "fuzz.hpp"
#include "input/problem_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return csie::fuzz::attempt(data, size, [](const std::string& text) {
    // Sample files have a fuzzer of their own, and this one should open no file.
    csie::input::Source source = csie::input::make_source("p.yaml", text);
    if (csie::expression::lower_case(source.text).find("samples") != std::string::npos) return;
    const csie::input::LoadedProblem file = csie::input::parse_problem(std::move(source));
    for (const csie::Function& f : file.problem.f.entries) csie::fuzz::evaluate(f);
    for (const csie::Kernel& k : file.problem.k.rows[0]) csie::fuzz::evaluate(k);
    throw file.locate({"a[1][1]", "as a solver might say"});
  });
}
