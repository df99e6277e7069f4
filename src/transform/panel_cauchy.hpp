// The Cauchy integral on the standard panel [0, 1] of the functions x^α (1 - x)^β T_j(2x - 1).
//
// With Q_j = PV∫ w T_j/(x - x₀) dx and μ_j = ∫ w T_j dx, Chebyshev's recurrence gives
//   Q_{j+1} = 2 (2x₀ - 1) Q_j - Q_{j-1} + 4 μ_j,
// which is stable for x₀ on the panel. So only Q_0 needs a singular integral.
#pragma once

#include "core/vectors.hpp"
#include "quadrature/end_factor.hpp"

namespace csie::quadrature {

class PanelCauchy {
 public:
  explicit PanelCauchy(const Family& family);

  /// Sets Q_0, ..., Q_{count - 1} for a target strictly inside the panel.
  void principal_values(const Abscissa& target, Slice values) const;
  /// μ_j
  [[nodiscard]] std::span<const WideComplex> moments() const { return moments_; }

 private:
  [[nodiscard]] WideComplex first_value(const Abscissa& target) const;

  Family family_;
  std::vector<WideComplex> moments_;
};

}  // namespace csie::quadrature
