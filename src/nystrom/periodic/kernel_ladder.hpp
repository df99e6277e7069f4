// The kernel, sampled on grids that double until K is known well enough as an operator.
#pragma once

#include "nystrom/periodic/equation.hpp"

namespace csie::nystrom::periodic {

/// Why a finer grid would not help.
enum class Limit { none, rounding, nodes, memory, singular };

struct SampledKernel {
  std::shared_ptr<const KernelRule> rule;  ///< null if there is no kernel
  double norm = 0;
  /// The largest error of K v for a random v, which has unit variance along every direction.
  double error = 0;
  double compression = 0;
  /// Whether the error is half that of the grid before, or less.
  bool converging = true;
  Limit limit = Limit::rounding;

  [[nodiscard]] std::size_t nodes() const { return rule ? rule->nodes() : 0; }
  [[nodiscard]] double error_on(View u) const { return rule ? rule->error(u, {}) : 0; }
};

class KernelLadder {
 public:
  /// The ladder refers to the equation and the options. It stops at Options::max_nodes.
  KernelLadder(const Equation& equation, const Options& options)
      : equation_(equation), options_(options) {}

  /// On m nodes. Compression may change K u by about `compression` max|u|.
  [[nodiscard]] SampledKernel sample(std::size_t m, double compression) const;
  /// The coarsest grid.
  [[nodiscard]] SampledKernel first(double compression) const;
  /// The next grid. If that is no better or does not fit, the same one with its limit. Throws
  /// InputError for a pole on the diagonal.
  [[nodiscard]] SampledKernel finer(SampledKernel kernel) const;
  /// The first grid, from this one on, whose error is at most `accuracy` times the norm of A.
  [[nodiscard]] SampledKernel climb(SampledKernel kernel, double accuracy) const;

 private:
  [[nodiscard]] std::size_t most() const;

  const Equation& equation_;
  const Options& options_;
};

}  // namespace csie::nystrom::periodic
