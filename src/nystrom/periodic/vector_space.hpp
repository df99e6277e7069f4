// The unknowns of a system: the series of one component after another, each divided by its scale.
#pragma once

#include "nystrom/periodic/equation.hpp"

namespace csie::nystrom::periodic {

class VectorSpace {
 public:
  VectorSpace(std::shared_ptr<const Basis> basis, std::vector<double> scales)
      : basis_(std::move(basis)), scales_(std::move(scales)) {}

  [[nodiscard]] const Basis& basis() const { return *basis_; }
  [[nodiscard]] std::size_t components() const { return scales_.size(); }
  [[nodiscard]] double scale(std::size_t i) const { return scales_[i]; }
  [[nodiscard]] View component(View x, std::size_t i) const { return part(x, i, components()); }
  /// The number of terms in each series.
  [[nodiscard]] std::size_t length(View x) const { return x.size() / components(); }

  /// to += factor from, for any two lengths. What does not fit is dropped.
  void add(Complex factor, View from, Slice to) const;
  [[nodiscard]] Array resized(View x, std::size_t length) const;
  /// The vector v of `length` terms for which Σ conj(v) y is the L² product of x and y, with their
  /// scales over the largest scale.
  [[nodiscard]] Array weigh(View x, std::size_t length) const;
  [[nodiscard]] double largest_scale() const;

  /// The largest modulus without the end factors.
  struct Height {
    double scaled = 0;    ///< of the unknowns as they are
    double physical = 0;  ///< with their scales over the largest scale
  };
  [[nodiscard]] Height height(View x) const;

 private:
  std::shared_ptr<const Basis> basis_;
  std::vector<double> scales_;
};

}  // namespace csie::nystrom::periodic
