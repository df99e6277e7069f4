// Szegő, anti-Szegő and averaged rules with a prescribed node, for any positive measure on the unit
// circle. They take O(n²) time and O(n) memory.
#pragma once

#include <csie/function.hpp>
#include <vector>

namespace csie {

/// ∫ f dμ ≈ Σ weights[k] f(angles[k]). The angles ascend in (-pi, pi], and the weights are
/// positive.
struct Quadrature {
  std::vector<double> angles{};
  std::vector<double> weights{};

  [[nodiscard]] Complex integrate(const Function& f) const;
};

struct SzegoRules {
  Quadrature szego{};       ///< n nodes, one of them prescribed; exact for t^m with |m| < n
  Quadrature anti_szego{};  ///< n nodes; its error at |m| = n is a negative multiple of Szegő's
  Quadrature averaged{};    ///< the nodes of both; exact for |m| <= n
  /// not_converged if the weight's moments could not be found to the tolerance.
  Status status = Status::solved;
  std::string message{};
};

/// The rules for the measure weight(theta) dθ/2π, with a Szegő node at the angle `prescribed`.
[[nodiscard]] SzegoRules szego_rules(std::size_t n, const Function& weight = 1.0,
                                     double prescribed = 0);

/// The same for the measure with moments[m] = ∫ t^m dμ, m = 0, ..., n.
[[nodiscard]] SzegoRules szego_rules_from_moments(std::size_t n, std::span<const Complex> moments,
                                                  double prescribed = 0);

}  // namespace csie
