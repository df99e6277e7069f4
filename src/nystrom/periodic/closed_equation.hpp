// An equation on the unit circle or a smooth closed curve.
//
// On a curve, S is the circle's S in theta plus a smooth kernel, which joins K. Nothing else
// differs.
#pragma once

#include "nystrom/periodic/closed_basis.hpp"
#include "nystrom/periodic/symbol.hpp"

namespace csie::nystrom::periodic {

std::shared_ptr<const ClosedBasis> closed_basis(const problem::Reduced& reduced,
                                                const Options& options);

/// K with the form's measure and the curve's part of S, for rows and columns with these scales.
KernelTerms closed_kernel_terms(const problem::Reduced& reduced, const ClosedBasis& basis,
                                std::span<const double> row_scales,
                                std::span<const double> column_scales);

std::shared_ptr<const Equation> make_closed_equation(const problem::Reduced& reduced,
                                                     const Options& options);

}  // namespace csie::nystrom::periodic
