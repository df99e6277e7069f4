// An equation on an interval, divided by b: λ u + 1/π PV∫ u(s)/(s - t) ds + K u = f.
//
// The exponents obey λ + cot πα = 0 at hi and λ - cot πβ = 0 at lo, and the index is -(α + β). In
// Jacobi polynomials the dominant part is then a shift, so the regulariser is its exact inverse.
#pragma once

#include "nystrom/periodic/equation.hpp"

namespace csie::nystrom::periodic {

std::shared_ptr<const Equation> make_interval_equation(const problem::Reduced& reduced,
                                                       const Options& options);

}  // namespace csie::nystrom::periodic
