// The operator on an interval, acting on the first n Jacobi coefficients of each component.
#pragma once

#include "nystrom/periodic/equation.hpp"
#include "nystrom/periodic/interval_kernel.hpp"

namespace csie::nystrom::periodic {

class IntervalDiscretisation final : public DiscreteOperator {
 public:
  IntervalDiscretisation(const IntervalBasis& basis, std::size_t components, std::size_t n,
                         std::shared_ptr<const KernelRule> kernel)
      : basis_(basis),
        shift_(basis.family()),
        components_(components),
        n_(n),
        length_(shift_.index < 0 ? n + 1 : n),
        kernel_(std::move(kernel)) {}

  [[nodiscard]] std::size_t size() const override { return components_ * length_; }
  void confine(Slice x) const override;
  [[nodiscard]] Array apply(View x) const override;
  [[nodiscard]] Array adjoint(View y) const override;
  [[nodiscard]] Array regularise(View y) const override { return preimage(1 / shift_.gain, y); }
  [[nodiscard]] Array regularise_adjoint(View x) const override {
    return image(1 / shift_.gain, x);
  }

  [[nodiscard]] std::size_t nodes() const override { return n_; }
  [[nodiscard]] std::size_t components() const override { return components_; }
  [[nodiscard]] double truncation() const override { return 0; }
  [[nodiscard]] double height(View y) const override {
    return preimage_height(basis_, y, components_);
  }
  [[nodiscard]] Split split(const RightSide& f, double level, std::size_t most) const override;

 private:
  [[nodiscard]] Array image(double factor, View x) const;
  [[nodiscard]] Array preimage(double factor, View y) const;

  const IntervalBasis& basis_;
  IntervalShift shift_;
  std::size_t components_;
  std::size_t n_;
  std::size_t length_;  ///< room for the image, which a negative index makes one term longer
  std::shared_ptr<const KernelRule> kernel_;
};

}  // namespace csie::nystrom::periodic
