// The eigenvalues on panels, of a Fredholm or a hypersingular operator.
//
// Arnoldi's method finds the largest eigenvalues 1/(λ - σ) of (A - σ)⁻¹. The panels are refined by
// the residuals of the eigenfunctions, and a last, finer level confirms the eigenvalues.
#pragma once

#include "problem/equation.hpp"
#include "spectrum/findings.hpp"

namespace csie::spectral {

/// Throws InputError for an operator whose spectrum depends on the space of functions.
Findings panel_spectrum(const problem::Equation& equation, const SpectrumQuery& query,
                        const Options& options);

}  // namespace csie::spectral
