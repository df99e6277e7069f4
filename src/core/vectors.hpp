// Sums and updates over complex arrays, in the CPU's widest vector instructions.
#pragma once

#include <csie/types.hpp>
#include <span>

namespace csie {

using View = std::span<const Complex>;
using Slice = std::span<Complex>;

/// Σ conj(x_j) y_j
Complex inner_product(View x, View y);

/// The Euclidean norm, for entries whose squares are in range.
double norm(View x);

/// max |x_j| over the whole range of doubles. Not finite if an entry is not.
double largest_modulus(View x);

/// Σ |x_j|, for entries whose squares are in range.
double sum_of_moduli(View x);

/// y += factor x
void add_multiple(Complex factor, View x, Slice y);

/// y_j += x_j z_j
void add_products(View x, View z, Slice y);

/// y_j += conj(x_j) z_j
void add_conjugate_products(View x, View z, Slice y);
/// x_j = conj(x_j)
inline void conjugate_entries(Slice x) {
  for (Complex& value : x) value = std::conj(value);
}

/// x *= factor
void multiply(Slice x, Complex factor);

/// One of the `count` equal parts of x, such as a component of a system's vector.
template <class Range>
auto part(Range&& x, std::size_t which, std::size_t count) {
  const std::size_t size = x.size() / count;
  return std::span(x.data() + which * size, size);
}

}  // namespace csie
