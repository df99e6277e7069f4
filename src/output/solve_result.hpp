// The result of `csie solve`.
#pragma once

#include <csie/solve.hpp>

#include "output/result.hpp"

namespace csie::output {

struct SolveRequest {
  Problem problem{};
  Options options{};
  /// By default, regular points: a few for people and more for programs.
  std::optional<std::vector<double>> at{};
  std::vector<Complex> field{};
  std::optional<List<Function>> exact{};
};

class SolveResult final : public Result {
 public:
  /// Evaluates the solution, and throws InputError for a point at which that cannot be done.
  SolveResult(Description description, Solution solution, SolveRequest request);

  [[nodiscard]] std::vector<Fact> facts() const override;
  [[nodiscard]] std::vector<Table> tables() const override;
  [[nodiscard]] std::vector<Figure> figures() const override;
  [[nodiscard]] Table values() const override;
  void write_members(Json& json) const override;

 private:
  [[nodiscard]] Outcome own_outcome() const override;

  struct Tabulation {
    std::vector<double> at{};
    std::vector<std::vector<Complex>> u{};
  };

  [[nodiscard]] Tabulation tabulate(std::vector<double> at) const;
  [[nodiscard]] Table table_of(const Tabulation& tabulation) const;
  void write_values(Json& json) const;

  Solution solution_;
  /// Its points have moved to `full_`.
  SolveRequest request_;
  Tabulation brief_;
  Tabulation full_;
  std::vector<std::vector<Complex>> field_;
  std::optional<double> true_error_;
  double noise_ = 0;
};

/// "u", or "u2" for the second component of a system.
std::string component_name(std::string_view name, std::size_t component, const Solution& solution);

}  // namespace csie::output
