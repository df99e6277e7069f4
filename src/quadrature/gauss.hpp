// Gauss rules on [0, 1] for the weight x^p (1 - x)^q, and what a function's values at their nodes
// say of its resolution. The rules are kept from call to call.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "core/vectors.hpp"
#include "quadrature/abscissa.hpp"

namespace csie::quadrature {

struct GaussRule {
  std::vector<Abscissa> nodes;  ///< rising
  std::vector<double> weights;
  std::vector<double> root_weights;
  /// modes[k n + i] = √w_i p_k(x_i) for the orthonormal polynomials p_k: an orthogonal matrix.
  std::vector<double> modes;
  /// Its last rows times √w_i, which take values to the last coefficients.
  std::vector<double> last_modes;

  [[nodiscard]] std::size_t size() const { return nodes.size(); }
  /// The size of the first coefficients that the values at the nodes cannot show, extrapolated from
  /// the last four that they do.
  [[nodiscard]] double tail(View values) const;
};

/// Each exponent is in (-1, 1).
std::shared_ptr<const GaussRule> gauss(std::size_t n, std::array<double, 2> exponents = {});

/// For the weight r^p, where r is the distance from one end: a Gauss rule in √r, whose nodes crowd
/// at that end. Its modes are those of polynomials in √r.
std::shared_ptr<const GaussRule> gauss_in_root(std::size_t n, double p, std::size_t end);

}  // namespace csie::quadrature
