// The symbol of a + bS on a closed contour: c = a + b multiplies the modes m >= 0, and d = a - b
// the others. The index is the winding number of det d / det c.
#pragma once

#include "fourier/winding.hpp"
#include "nystrom/periodic/equation.hpp"
#include "problem/matrix_values.hpp"

namespace csie::nystrom::periodic {

using problem::MatrixValues;

/// {c, d}, or their inverses.
using Sides = std::array<MatrixValues, 2>;

/// The coefficients of an equation, resolved, with the scales that balance them.
class Symbol {
 public:
  Symbol(const problem::Reduced& equation, const Basis& basis, const Options& options);

  /// With the scales, the norm and the error; the rest is for the contour to fill in.
  [[nodiscard]] const DominantPart& sizes() const { return sizes_; }
  /// weight_a a + weight_b b at any angles, scaled, from the functions themselves.
  [[nodiscard]] MatrixValues at(std::span<const double> angles, double weight_a,
                                double weight_b) const;
  /// Follows the determinant of that round the circle.
  [[nodiscard]] fourier::Winding winding(double weight_a, double weight_b) const;

  /// The degree beyond which every coefficient's modes sum to at most `level`.
  [[nodiscard]] std::size_t bandwidth(double level) const;
  /// A bound on the modes beyond a degree.
  [[nodiscard]] double tail(std::size_t degree) const;
  /// c and d at θ = 2πj/n, from their modes up to a degree below n/2.
  [[nodiscard]] Sides on_grid(std::size_t n, std::size_t degree) const;

 private:
  struct Entry {
    problem::Coefficient term;  ///< pulled back to the unit circle
    fourier::Approximation series;
  };

  void balance();
  [[nodiscard]] double scale(problem::Place place) const;
  /// The largest sum along a row of a size of each entry, scaled.
  [[nodiscard]] double row_sum(const std::function<double(const Entry&)>& size) const;

  std::size_t components_;
  std::vector<Entry> entries_;
  DominantPart sizes_;
};

}  // namespace csie::nystrom::periodic
