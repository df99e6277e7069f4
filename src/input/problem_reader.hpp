// Problem files, with all that the command line and Python need beyond the public ProblemFile.
#pragma once

#include <csie/problem_file.hpp>
#include <map>

#include "input/document.hpp"

namespace csie::input {

/// An entry as it was understood: {"a[1][2]", "3 + t"}, or {"f", "12 samples from f.csv"}.
struct Formula {
  std::string key{};
  std::string text{};
};

struct LoadedProblem : ProblemFile {
  /// The problem file, unless it was standard input, and every sample file that it names.
  std::vector<std::filesystem::path> files{};
  /// In the file's order, with overrides applied.
  std::vector<Formula> parameters{};
  /// "curve", the equation's entries, "conditions[1].integral" and "exact", where they are given.
  std::vector<Formula> formulas{};
  /// What the user should know of the sample files.
  std::vector<std::string> warnings{};

  Source source{};
  /// The offset in the source of each key's value.
  std::map<std::string, std::size_t, std::less<>> places{};

  /// An error of the solver's, with the place of its key: throw loaded.locate(error). A key that
  /// the file lacks gets the place of the entry around it, or else the file's name alone.
  [[nodiscard]] SourceError locate(const InputError& error) const;
};

/// `file` may be "-". Each override is "NAME=VALUE", and replaces a parameter of the file.
LoadedProblem read_problem_file(const std::filesystem::path& file,
                                std::span<const std::string> overrides = {});

/// The same for the text of a file, whose sample files lie in `folder`.
LoadedProblem parse_problem(Source source, const std::filesystem::path& folder = {},
                            std::span<const std::string> overrides = {});

/// The same for a document that came from no file.
LoadedProblem read_problem(const Entry& document, std::span<const std::string> overrides = {});

}  // namespace csie::input
