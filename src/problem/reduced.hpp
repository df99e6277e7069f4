// An equation a u + b S u + K u = f on one smooth closed contour, as the periodic rules take it.
#pragma once

#include "core/numbers.hpp"
#include "problem/equation.hpp"

namespace csie::problem {

struct Reduced {
  Form form{};
  Contour contour;
  std::size_t components = 1;
  std::vector<Coefficient> coefficients;
  std::vector<Term<Kernel>> kernels;
  std::vector<Complex> infinity;
  /// Where the contour starts. The data have the period 2π if that is not -π.
  double first_angle = -pi;
};

/// Whether the contour is the unit circle or a lone curve, and all terms act on u itself.
bool is_reducible(const Equation& equation);

/// Throws InputError unless it is reducible.
Reduced reduce(const Equation& equation);
Reduced reduce(const Problem& problem);

/// Subtracts `shift` times the identity from a.
void shift(Reduced& equation, Complex shift);

/// f, one term for each component, from the problem's f, or its g in a Riemann problem.
RightSide right_side(const Reduced& equation, const List<Function>& given);

}  // namespace csie::problem
