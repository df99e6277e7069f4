// Scales for the equations and the unknowns of a system, so that its units do not matter.
//
// Let M_ij be the magnitude of all that multiplies unknown j in equation i: |a| + |b| + |k| length.
// Each equation is matched with an unknown so that the product of the matched entries is greatest,
// which no change of units alters. The scales make those entries about 1 and no other entry larger
// (Olschowka and Neumaier's scaling). Where the coupling is weak or one-sided that leaves a choice,
// and each unknown is then scaled by the size that the data give it. The cost is O(n³).
#pragma once

#include <span>
#include <vector>

namespace csie::problem {

/// Powers of two, so that scaling is exact. The balanced entry is rows_i M_ij columns_j, the
/// balanced right side is rows_i f_i, and u_j is columns_j times the balanced unknown.
struct Scales {
  std::vector<double> rows;
  std::vector<double> columns;  ///< the largest is 1
};

/// What is known of the size of a solution. A list may be empty, and an entry 0 says nothing.
struct DataSizes {
  std::vector<double> right_side{};  ///< max |f_i|
  std::vector<double> unknowns{};    ///< the max |u_j| that the conditions demand
};

/// `magnitudes` has n rows of n entries, one row after another. An entry that is not finite counts
/// as 0. Without data the columns stay as near 1 as they can, which costs max |u| no digits.
Scales balance(std::span<const double> magnitudes, const DataSizes& data = {});

/// The d for which no entry M_ij d_j / d_i is much larger than the spectral radius of M. This
/// similarity keeps the eigenvalues.
std::vector<double> balance_by_similarity(std::span<const double> magnitudes);

}  // namespace csie::problem
