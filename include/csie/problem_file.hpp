// A problem file, in YAML or JSON, read into what solve() takes.
#pragma once

#include <csie/problem.hpp>
#include <filesystem>

namespace csie {

/// The file's `output` section. At most one of `at`, `positions` and `points` is set.
struct OutputRequest {
  std::vector<double> at{};  ///< theta on the unit circle or a lone curve, t on a lone interval
  std::optional<std::size_t> points{};  ///< how many on each piece
  std::vector<Complex> field{};
  std::vector<Complex> positions{};  ///< the file's `at`, on any other contour
  bool running_integral = false;
};

struct ProblemFile {
  std::string title{};
  Problem problem{};
  Options options{};
  std::optional<List<Function>> exact{};
  OutputRequest output{};
};

/// Throws InputError, whose what() gives the file, line, column, key and cause.
[[nodiscard]] ProblemFile load_problem(const std::filesystem::path& file);

}  // namespace csie
