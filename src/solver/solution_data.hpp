// What a Solution holds.
#pragma once

#include <csie/solve.hpp>

#include "linear/products.hpp"
#include "solver/vector_space.hpp"

namespace csie::detail {

struct SolutionData {
  static const SolutionData& of(const Solution& solution) { return *solution.data_; }

  std::shared_ptr<const nystrom::Equation> equation;
  solver::VectorSpace space;
  std::vector<Complex> infinity;

  Status status = Status::solved;
  std::string message{};
  std::size_t nodes = 0;
  double error_estimate = 0;
  double residual = 0;

  /// Component i is unit * space.scale(i) times its series. Empty if there are no values.
  Array u{};
  double unit = 1;
  /// The same with 1/space.largest_scale() for a unit.
  linear::Columns free{};

  std::optional<double> trouble{};
  /// The series of (f - A u)/|f|, if a solvability condition fails.
  Array defect{};
};

}  // namespace csie::detail
