// Picks one solution of the family u + Σ c_j z_j: it meets the conditions, and has the least norm.
#pragma once

#include "linear/products.hpp"
#include "nystrom/periodic/vector_space.hpp"

namespace csie::nystrom::periodic {

/// ℓ(u[component]) = value
struct Constraint {
  Functional functional;
  std::size_t component = 0;
  Complex value;
};

/// Throws InputError for a condition that is ill-formed or off the contour.
std::vector<Constraint> constraints_of(const std::vector<Condition>& conditions,
                                       const VectorSpace& space, View at_infinity,
                                       const Options& options);

/// The least size, in scaled unknowns, of a u that meets the constraint.
double size_demanded(const Constraint& constraint, const VectorSpace& space);

struct Choice {
  /// Σ c_j z_j, or empty.
  Array correction;
  /// What the conditions leave free, orthonormal in the space's product.
  linear::Columns free;
  /// Whether some conditions only repeat, or contradict, the equation and the others.
  bool redundant = false;
  /// An error in u, or in a condition's value, moves the choice by this many times as much.
  double sensitivity = 0;
  /// The most by which a condition is missed, in scaled unknowns, and which one that is.
  double mismatch = 0;
  std::size_t missed = 0;
};

/// u stands for `unit` times itself. `noise` is the relative error of the null vectors, below which
/// a condition is taken not to see them.
Choice choose(const VectorSpace& space, std::span<const Constraint> constraints, View u,
              double unit, const linear::Columns& null_space, double noise);

}  // namespace csie::nystrom::periodic
