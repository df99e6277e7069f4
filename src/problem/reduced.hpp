// Every form of equation as one: a u + b S u + K u = f, with sparse matrices of functions.
//
// In the Hilbert form b stands for i b, and S leaves out the mean. A Riemann problem has
// a = (1 + G)/2, b = (1 - G)/2 and f = g + (G - 1) infinity.
#pragma once

#include <csie/problem.hpp>

#include "core/array.hpp"

namespace csie::problem {

struct Place {
  std::size_t row = 0;
  std::size_t column = 0;
};

/// An entry of the problem, with the key that messages give it.
template <class Value>
struct Term {
  Value value;
  std::string key;
  std::vector<Place> places;
};

/// A function that adds in_a times itself to a, and in_b times itself to b.
struct Coefficient : Term<Function> {
  Complex in_a;
  Complex in_b;
};

struct Reduced {
  Form form{};
  Contour contour;
  std::size_t components = 1;
  std::vector<Coefficient> coefficients;
  std::vector<Term<Kernel>> kernels;
  std::vector<Complex> infinity;
};

/// Throws InputError if the keys, shapes and contour do not suit each other or the form.
Reduced reduce(const Problem& problem);

/// Subtracts `shift` times the identity from a.
void shift(Reduced& equation, Complex shift);

/// f, one term for each component, from the problem's f, or its g in a Riemann problem.
std::vector<Term<Function>> right_side(const Reduced& equation, const List<Function>& given);

/// One entry for each component. Throws InputError if the list has another length.
std::vector<Term<Function>> spread(const List<Function>& list, std::size_t components,
                                   const std::string& key);

/// Σ_j first_j second_j, which is a constant if they all are.
Function sum_of_products(std::vector<std::array<Function, 2>> products);

inline Threads both(Threads first, Threads second) {
  return first == Threads::any ? second : Threads::calling;
}

}  // namespace csie::problem
