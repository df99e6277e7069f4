// The Nyström discretisation of an equation on a closed contour, for building other methods on it.
//
// The unknowns and the equations sit at the n targets θ_j = 2πj/n. Each target's prescribed-node
// rule uses the same grid shifted by π/4n (5π/4n for anti-Szegő), and trigonometric interpolation
// links the two. A vector holds one component after another.
#pragma once

#include <csie/problem.hpp>
#include <memory>

namespace csie {

namespace detail {
struct NystromData;
}

class Nystrom {
 public:
  Nystrom(const Problem& problem, std::size_t n, Rule rule = Rule::averaged);

  /// n times the number of components.
  [[nodiscard]] std::size_t size() const;
  /// The targets' angles, in (-π, π].
  [[nodiscard]] std::vector<double> angles() const;
  [[nodiscard]] std::vector<Complex> right_side() const;
  /// size() rows, one after another, from the rule's literal weights.
  [[nodiscard]] std::vector<Complex> matrix() const;
  /// matrix() times u, with the singular part done by FFT.
  [[nodiscard]] std::vector<Complex> apply(std::span<const Complex> u) const;

 private:
  std::shared_ptr<const detail::NystromData> data_;
};

}  // namespace csie
