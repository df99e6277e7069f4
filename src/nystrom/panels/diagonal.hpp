// What a kernel does where the source meets the target, found from its values.
#pragma once

#include "nystrom/panels/layout.hpp"

namespace csie::nystrom::panels {

enum class Diagonal {
  smooth,
  removable,  ///< smooth, but perhaps 0/0
  peaked,     ///< smooth on a much shorter scale than the arc's
  singular,
};

/// `principal` is the size of the coefficients beside k, or 0. Throws InputError if the singularity
/// is not integrable; for a pole, with the term to write instead.
Diagonal diagonal_of(const problem::Term<Kernel>& k, const Arc& arc, Form form, double principal);

/// Whether a formula has breaks or narrow peaks off the diagonal, on which samples may not fall.
bool hides_features(const Kernel& k, const Arc& arc);

/// The same for breaks alone, on a whole loop.
bool breaks_off_diagonal(const Kernel& k, const Arc& loop);

/// The c for which k = c log|s - t| + O(1), at each point; 0 where there is no logarithm.
Array logarithm_coefficients(const Kernel& k, const Arc& arc, std::span<const Abscissa> x);

}  // namespace csie::nystrom::panels
