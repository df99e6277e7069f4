#include "nystrom/periodic/equation.hpp"

#include "nystrom/periodic/closed_equation.hpp"
#include "nystrom/periodic/interval_equation.hpp"

namespace csie::nystrom::periodic {

std::shared_ptr<const Equation> make_equation(const problem::Reduced& reduced,
                                              const Options& options) {
  return reduced.form == Form::interval ? make_interval_equation(reduced, options)
                                        : make_closed_equation(reduced, options);
}

}  // namespace csie::nystrom::periodic
