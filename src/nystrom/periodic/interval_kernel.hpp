// K on an interval by the Gauss-Jacobi rule.
//
// The sources are the m zeros of p_m, and the targets the m - index zeros of the polynomial for the
// opposite exponents. They interlace, so the diagonal is never met: the interval's counterpart of
// the prescribed node. The error is the difference from the same rule with twice the nodes.
#pragma once

#include "nystrom/periodic/interval_basis.hpp"
#include "nystrom/periodic/kernel_rule.hpp"

namespace csie::nystrom::periodic {

/// The dominant part takes w p_m to `gain` times the polynomial of degree m - index for 1/w.
struct IntervalShift {
  explicit IntervalShift(const quadrature::Jacobi& family);

  /// to_{m - index} += factor from_m
  void add_image(double factor, View from, Slice to) const;
  /// to_m += factor from_{m - index}
  void add_preimage(double factor, View from, Slice to) const;

  quadrature::Jacobi images;
  int index;
  double gain;
};

/// About the largest value of B y, for the components of an image y.
double preimage_height(const IntervalBasis& basis, View y, std::size_t components);

class IntervalKernel final : public KernelRule {
 public:
  IntervalKernel(const KernelTerms& terms, const IntervalBasis& basis, std::size_t components,
                 std::size_t m);

  void add_product(View u, Slice image) const override { rule_.add_product(u, image, {}); }
  void add_adjoint_product(View y, Slice image) const override;
  [[nodiscard]] double error(View u, TermChoice choice) const override;

 private:
  /// The nodes of a Gauss rule, with weight_j p_m(x_j) for m below their number.
  struct Nodes {
    Nodes(const IntervalBasis& basis, const quadrature::Jacobi& family, std::size_t count);
    [[nodiscard]] Array weighted_values(View series, std::size_t components) const;
    void add_moments(View values, std::size_t components, Slice series) const;

    Sites sites;
    Array table;
  };
  struct Gauss {
    Gauss(const KernelTerms& terms, const IntervalBasis& basis, std::size_t count, std::size_t m);
    void add_product(View u, Slice image, TermChoice choice) const;

    std::size_t components;
    Nodes sources;
    Nodes targets;
    KernelMatrix matrix;
  };

  const IntervalBasis& interval_;
  Gauss rule_;
  Gauss finer_;
};

}  // namespace csie::nystrom::periodic
