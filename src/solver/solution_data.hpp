// What a Solution holds.
#pragma once

#include <csie/solve.hpp>

#include "nystrom/discrete_solution.hpp"

namespace csie::detail {

struct SolutionData {
  static const SolutionData& of(const Solution& solution) { return *solution.data_; }

  [[nodiscard]] bool has_values() const {
    return status == Status::solved || status == Status::not_converged;
  }

  std::shared_ptr<const nystrom::DiscreteSolution> discrete;
  Status status = Status::solved;
  std::string message{};
  std::vector<std::string> warnings{};
  std::size_t nodes = 0;
  std::size_t nullity = 0;
  double error_estimate = 0;
  double residual = 0;
  std::vector<Complex> results{};
  /// For each result, the error estimate times its size without cancellation.
  std::vector<double> result_errors{};
};

}  // namespace csie::detail
