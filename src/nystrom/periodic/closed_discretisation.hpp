// A = c P₊ + d P₋ + K on n nodes of a closed contour, acting on Fourier modes.
//
// The prescribed-node rule at n equispaced targets is a circulant matrix whose eigenvalues are +1
// on the modes m >= 0 and -1 on the rest (see nystrom.cpp), so an FFT applies it. The square matrix
// has a false edge at the Nyquist mode. The trial space therefore stops short of it by the
// bandwidth of c and d: no product wraps round, and least squares over that space sees the operator
// alone.
#pragma once

#include "nystrom/periodic/sweep.hpp"
#include "nystrom/periodic/symbol.hpp"

namespace csie::nystrom::periodic {

class ClosedDiscretisation final : public DiscreteOperator {
 public:
  /// `reach` is the bandwidth of c⁻¹ and d⁻¹. `mean_share` is the part of the mean that c
  /// multiplies: 1 for S, and 1/2 for the Hilbert transform.
  ClosedDiscretisation(const Symbol& symbol, std::size_t reach, double mean_share, std::size_t n,
                       std::shared_ptr<const KernelRule> kernel);

  [[nodiscard]] std::size_t size() const override { return components_ * n_; }
  void confine(Slice x) const override;
  [[nodiscard]] Array apply(View x) const override;
  [[nodiscard]] Array adjoint(View y) const override;
  /// B = P₊ c⁻¹ + P₋ d⁻¹
  [[nodiscard]] Array regularise(View y) const override;
  [[nodiscard]] Array regularise_adjoint(View x) const override;

  [[nodiscard]] std::size_t nodes() const override { return n_; }
  [[nodiscard]] std::size_t components() const override { return components_; }
  [[nodiscard]] double truncation() const override { return symbol_.tail(degree_); }
  [[nodiscard]] double height(View y) const override;
  [[nodiscard]] Split split(const RightSide& f, double level, std::size_t most) const override;

 private:
  using Product = void (MatrixValues::*)(View, Slice) const;

  /// to += P₊ from (side 0) or P₋ from (side 1)
  void add_side(std::size_t side, View from, Slice to) const;
  [[nodiscard]] Array project_then_multiply(const Sides& sides, Product product, View x) const;
  [[nodiscard]] Array multiply_then_project(const Sides& sides, Product product, View y) const;
  void subtract_image(const Sides& sides, const RightSide& f, Split& split) const;

  const Symbol& symbol_;
  std::size_t components_;
  std::size_t n_;
  std::size_t degree_;  ///< of c and d as they are applied
  std::size_t reach_;
  double mean_share_;
  Sides sides_;
  Sides inverses_;
  std::shared_ptr<const KernelRule> kernel_;
};

}  // namespace csie::nystrom::periodic
