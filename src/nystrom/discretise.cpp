#include "nystrom/discretise.hpp"

#include "nystrom/periodic/discretisation.hpp"

namespace csie::nystrom {

std::shared_ptr<const Discretisation> discretise(const Problem& problem, const Options& options) {
  return periodic::discretise(problem::reduce(problem),
                              problem.form == Form::riemann ? problem.g : problem.f,
                              problem.conditions, problem.results, options);
}

}  // namespace csie::nystrom
