// The operator at one resolution, with its null space and the size of its pseudo-inverse. It does
// not depend on the right side.
#pragma once

#include "linear/null_space.hpp"
#include "nystrom/periodic/kernel_ladder.hpp"

namespace csie::nystrom::periodic {

struct Stage {
  SampledKernel kernel;
  std::shared_ptr<const DiscreteOperator> a;
  linear::Factorisation factors;
  /// The tolerance that the resolution was chosen for; 0 for all that rounding allows.
  double accuracy = 0;
  double norm = 1;
  /// How far A may be from the true operator.
  double uncertainty = 0;
  /// Singular values up to this were taken for zero.
  double zero = 0;

  /// The same with the kernel's error in L², which is much smaller but costs a few products.
  [[nodiscard]] double sharp_uncertainty() const;
  [[nodiscard]] const linear::Columns& null_space() const { return factors.subspace.aside(); }
};

/// An equation, and the stages that can be made of it.
class Stages {
 public:
  Stages(problem::Reduced reduced, const Options& options);

  [[nodiscard]] const problem::Reduced& reduced() const { return reduced_; }
  [[nodiscard]] const std::shared_ptr<const Equation>& equation() const { return equation_; }
  [[nodiscard]] const DominantPart& dominant() const { return equation_->dominant(); }
  /// With max_nodes set to the fixed number of nodes, if there is one.
  [[nodiscard]] const Options& options() const { return options_; }

  /// A stage that is likely to meet the accuracy, and fine enough to be sure of its null space.
  [[nodiscard]] Stage first(double accuracy) const;
  /// The stage that resolves the operator to rounding.
  [[nodiscard]] Stage finest(const Stage& stage) const;
  /// A narrow feature of f may come from a peak of k that its grid has missed. Samples k about as
  /// often as f has modes, and refines the stage if that shows one.
  void look_for_peaks(Stage& stage, std::size_t modes) const;
  /// Each doubles one resolution, or returns false and leaves the operator as it is.
  bool refine_kernel(Stage& stage) const;
  bool refine_core(Stage& stage) const;

 private:
  [[nodiscard]] Stage assemble(SampledKernel kernel, double accuracy, std::size_t least) const;
  [[nodiscard]] std::size_t most_core() const;

  problem::Reduced reduced_;
  Options options_;
  std::shared_ptr<const Equation> equation_;
};

}  // namespace csie::nystrom::periodic
