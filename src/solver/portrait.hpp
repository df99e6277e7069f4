// What the report draws of a solve or a spectrum, beyond the public results.
#pragma once

#include <csie/solve.hpp>

namespace csie::solver {

struct Portrait {
  /// Points along the contour, in order, from theta = 0 or from lo.
  std::vector<Complex> contour;
  /// det(a - b)/det(a + b) along a closed contour (a ∓ ib in the Hilbert form): it winds index
  /// times. Not finite where det(a + b) vanishes. Empty on an interval.
  std::vector<Complex> symbol;
  /// The size of u's coefficients of degree 0, 1, ...: Fourier modes ±m, or Jacobi polynomials.
  std::vector<double> decay;

  /// The parameter at which the symbol vanishes or the data are unresolved, and its point.
  std::optional<double> trouble;
  Complex trouble_point;
  /// For no_solution by a solvability condition: |f - A u| of the best u, at the contour's points.
  std::vector<double> defect;
  /// The parameters of the contour's points: theta in [0, 2π), or t.
  std::vector<double> parameters;
};

Portrait portrait(const Solution& solution);

/// Points on the curves that the eigenvalues of a + b and a - b trace, in no particular order.
std::vector<Complex> essential_spectrum(const Problem& problem);

}  // namespace csie::solver
