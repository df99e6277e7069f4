// Fourier series in theta, on the unit circle or on a smooth closed curve.
#pragma once

#include <mutex>

#include "nystrom/periodic/basis.hpp"
#include "transform/smooth_curve.hpp"

namespace csie::nystrom::periodic {

/// to += factor from, for the modes that both series have.
void add_modes(Complex factor, View from, Slice to);

/// Applies fourier::analyse or fourier::synthesise to each component.
void transform_parts(void (*transform)(View, Slice), Slice x, std::size_t components);

class ClosedBasis final : public Basis {
 public:
  /// The curve is null for the unit circle. `in_theta` is for the Hilbert form.
  ClosedBasis(std::shared_ptr<const curve::SmoothCurve> curve, bool in_theta)
      : curve_(std::move(curve)), in_theta_(in_theta) {}

  [[nodiscard]] const curve::SmoothCurve* curve() const { return curve_.get(); }
  /// The form's own measure over dσ: ds/dσ, or 1 in the Hilbert form.
  [[nodiscard]] Function measure() const;

  [[nodiscard]] Sites sites(std::span<const double> points) const override;
  [[nodiscard]] Threads threads() const override {
    return curve_ ? curve_->z().threads() : Threads::any;
  }
  [[nodiscard]] std::vector<double> survey(std::size_t count) const override;
  [[nodiscard]] double point_at(double angle) const override { return angle; }
  [[nodiscard]] std::string name(double point) const override;
  [[nodiscard]] Function pull_back(const Function& f) const override;

  void add(Complex factor, View from, Slice to) const override { add_modes(factor, from, to); }
  [[nodiscard]] std::vector<double> decay(View u) const override;
  [[nodiscard]] Array weigh(View u, std::size_t size) const override;

  [[nodiscard]] Array smooth_part(View u, std::span<const double> points) const override;
  [[nodiscard]] double largest(View u) const override;
  [[nodiscard]] double end_factor(double point, const std::string& key) const override;

  [[nodiscard]] Functional integral(const Function& weight, const std::string& key,
                                    const Options& options) const override;
  [[nodiscard]] Array field(View u, View z) const override;

 private:
  std::shared_ptr<const curve::SmoothCurve> curve_;
  bool in_theta_;
  mutable std::once_flag speed_known_;
  mutable Array speed_;  ///< the modes of |dz/dθ|, which few solves need
};

}  // namespace csie::nystrom::periodic
