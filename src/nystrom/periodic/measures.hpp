// A measure as a linear functional of the series of one component of u.
#pragma once

#include "nystrom/periodic/vector_space.hpp"

namespace csie::nystrom::periodic {

/// A field is without its value at infinity. Throws InputError, with the key, for a measure that
/// does not suit the contour.
Functional functional_of(const Measure& measure, const std::string& key, const VectorSpace& space,
                         const Options& options);

/// Throws InputError, with the key, if the point is not real.
double real_point(Complex point, const std::string& key);

/// 0 for lo and 1 for hi. Throws InputError, with the key, if the point is no end.
std::size_t end_at(Complex point, const Basis& basis, const std::string& key);

}  // namespace csie::nystrom::periodic
