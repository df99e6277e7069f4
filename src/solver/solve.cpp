#include <csie/solve.hpp>

#include "solver/refinement.hpp"

namespace csie {
namespace detail {

struct SolverState {
  SolverState(const Problem& problem, const Options& options)
      : stages(problem::reduce(problem), options),
        space(stages.equation()->basis(), stages.dominant().column_scales),
        constraints(solver::constraints_of(problem.conditions, space, options)) {
    if (stages.dominant().degeneracy.empty()) stage = stages.first(options.tolerance);
  }

  /// `start` is this state's stage, or a copy of it.
  [[nodiscard]] Solution solve(std::optional<solver::Stage> start,
                               const List<Function>& right_side) const {
    auto data = std::make_shared<SolutionData>(
        SolutionData{stages.equation(), space, stages.reduced().infinity});
    data->trouble = stages.dominant().trouble;
    if (start) {
      solver::refine(stages, std::move(*start), constraints, right_side, *data);
    } else {
      data->status = Status::not_normal;
      data->message = "the equation is not of normal type: " + stages.dominant().degeneracy;
    }
    return Solution(std::move(data));
  }

  solver::Stages stages;
  solver::VectorSpace space;
  std::vector<solver::Constraint> constraints;
  std::optional<solver::Stage> stage;  ///< none if the symbol vanishes
};

}  // namespace detail

Solution solve(const Problem& problem, const Options& options) {
  detail::SolverState state(problem, options);
  return state.solve(std::move(state.stage), problem.form == Form::riemann ? problem.g : problem.f);
}

Solver::Solver(const Problem& problem, const Options& options)
    : state_(std::make_shared<detail::SolverState>(problem, options)) {}

Solution Solver::solve(const List<Function>& right_side) const {
  return state_->solve(state_->stage, right_side);
}

}  // namespace csie
