// A stage's operator with its rows and columns as the user wrote them, over one common unit.
// Balancing them apart helps a solve, but changes the eigenvalues.
#pragma once

#include "nystrom/periodic/stage.hpp"

namespace csie::spectral {

class Unscaled final : public linear::Operator {
 public:
  Unscaled(const nystrom::periodic::DominantPart& dominant, const linear::Operator& a) : a_(a) {
    const double row = *std::min_element(dominant.row_scales.begin(), dominant.row_scales.end());
    const double column =
        *std::min_element(dominant.column_scales.begin(), dominant.column_scales.end());
    for (const double scale : dominant.row_scales) rows_.push_back(scale / row);
    for (const double scale : dominant.column_scales) columns_.push_back(scale / column);
    unit_ = 1 / row / column;
  }

  /// The user's operator is this one times the unit.
  [[nodiscard]] double unit() const { return unit_; }

  [[nodiscard]] std::size_t size() const override { return a_.size(); }
  void confine(Slice x) const override { a_.confine(x); }
  [[nodiscard]] Array apply(View x) const override {
    return scaled(a_.apply(scaled(x, columns_, -1)), rows_, -1);
  }
  [[nodiscard]] Array adjoint(View y) const override {
    return scaled(a_.adjoint(scaled(y, rows_, -1)), columns_, -1);
  }
  [[nodiscard]] Array regularise(View y) const override {
    return invert(y, [&](View image) { return a_.regularise(image); });
  }
  [[nodiscard]] Array regularise_adjoint(View x) const override {
    return scaled(a_.regularise_adjoint(scaled(x, columns_, 1)), rows_, 1);
  }
  /// This operator's inverse, from the scaled one's.
  template <class Inverse>
  [[nodiscard]] Array invert(View y, const Inverse& inverse) const {
    return scaled(inverse(scaled(y, rows_, 1)), columns_, 1);
  }

 private:
  static Array scaled(View x, std::span<const double> scales, int power) {
    Array result(x.begin(), x.end());
    for (std::size_t i = 0; i < scales.size(); ++i) {
      if (scales[i] != 1) multiply(part(result, i, scales.size()), std::pow(scales[i], power));
    }
    return result;
  }

  const linear::Operator& a_;
  std::vector<double> rows_;
  std::vector<double> columns_;
  double unit_;
};

}  // namespace csie::spectral
