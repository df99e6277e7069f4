// Fermo and Loi's prescribed-node rules for the Hilbert transform at a target φ:
//   (H f)(φ) ≈ Σ_k weights_k (f(φ + offsets_k) - f(φ)),
// with offsets π/4n + 2πk/n (Szegő) or those + π/n (anti-Szegő), and weights cot(offset/2)/n.
#pragma once

#include <csie/types.hpp>
#include <vector>

namespace csie::quadrature {

struct PrescribedRule {
  /// n of them, or for the averaged rule 2n: Szegő's at the even places, anti-Szegő's at the odd.
  std::vector<double> offsets;
  std::vector<double> weights;
};

PrescribedRule prescribed_rule(std::size_t n, Rule rule);

}  // namespace csie::quadrature
