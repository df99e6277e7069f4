// The spectrum of an operator with smooth data on one smooth closed contour.
#pragma once

#include "problem/reduced.hpp"
#include "spectrum/findings.hpp"

namespace csie::spectral {

Findings periodic_spectrum(const problem::Reduced& reduced, const SpectrumQuery& query,
                           const Options& options);

}  // namespace csie::spectral
