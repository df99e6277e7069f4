// The Cauchy integral of a Jacobi series with its weight w, for exponents whose sum is -1, 0 or 1.
#pragma once

#include "quadrature/jacobi.hpp"

namespace csie::interval {

/// 1/(2πi) ∫ w(x) Σ u_m p_m(x) / (s - z) ds, where s runs over [lo, hi] as x does over [-1, 1]. It
/// is as accurate beside the interval and its ends as far away. Throws InputError for a z on it.
Complex field_of_series(const quadrature::Jacobi& family, double lo, double hi, View u, Complex z);

}  // namespace csie::interval
