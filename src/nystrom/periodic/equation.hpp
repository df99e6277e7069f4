// What the solver sees of an equation on any contour.
//
// Rows and columns are scaled by constants so that the coefficients are about 1, and all that
// follows is in those units. A vector holds the series of one component after another. The kernel
// and the right side each have their own resolution, apart from that of the operator.
#pragma once

#include <memory>

#include "linear/dense.hpp"
#include "linear/operator.hpp"
#include "nystrom/periodic/basis.hpp"
#include "nystrom/periodic/kernel_rule.hpp"
#include "problem/reduced.hpp"

namespace csie::nystrom::periodic {

/// f = Σ factors_i parts_i, with each part pulled back to the unit circle.
struct RightSide {
  std::vector<fourier::Approximation> parts;
  std::vector<double> factors;
};

/// u = rough + v, where v is smooth and solves A v = rest.
struct Split {
  Array rough;  ///< B f, or empty
  Array rest;
  double size = 0;     ///< of f, in the norm of `rest`
  double unseen = 0;   ///< bounds the error of f's series
  double dropped = 0;  ///< bounds the part of f - A rough that a longer `rough` would remove
  double spilled = 0;  ///< and the part that needs a finer discretisation
};

/// A at one resolution.
class DiscreteOperator : public linear::Operator {
 public:
  [[nodiscard]] virtual std::size_t nodes() const = 0;
  [[nodiscard]] virtual std::size_t components() const = 0;
  /// How much of the coefficients is left out at this resolution.
  [[nodiscard]] virtual double truncation() const = 0;
  /// About the largest value of B y.
  [[nodiscard]] virtual double height(View y) const = 0;
  /// `rough` is cut where its tail is below `level`, or at `most` terms.
  [[nodiscard]] virtual Split split(const RightSide& f, double level, std::size_t most) const = 0;
};

/// What is known of a + bS before any discretisation.
struct DominantPart {
  int index = 0;
  double norm = 1;
  double inverse_norm = 1;    ///< of the regulariser
  std::size_t bandwidth = 0;  ///< of the coefficients
  /// The relative error of the coefficients and the contour, which no resolution lessens, and why.
  double error = 0;
  std::string complaint{};
  /// If the symbol vanishes, what and where. Nothing else may then be asked of the equation.
  std::string degeneracy{};
  /// The point at which the symbol vanishes or a coefficient is unresolved.
  std::optional<double> trouble{};
  std::vector<double> row_scales{};
  std::vector<double> column_scales{};  ///< u = column_scales * the scaled unknown
};

/// The resolutions that a contour's methods allow.
struct Range {
  std::size_t first_kernel = 0;
  std::size_t most_kernel = 0;
  std::size_t most_samples = 0;
};

class Equation {
 public:
  virtual ~Equation() = default;

  [[nodiscard]] virtual std::shared_ptr<const Basis> basis() const = 0;
  [[nodiscard]] virtual const DominantPart& dominant() const = 0;
  [[nodiscard]] virtual Range range() const = 0;
  /// The right side of the equation as it is discretised, from that of the reduced equation.
  [[nodiscard]] virtual std::vector<problem::Term<Function>> prepare(
      std::vector<problem::Term<Function>> f) const {
    return f;
  }
  /// The matrices a + b and a - b at each point, unscaled; none on an interval.
  [[nodiscard]] virtual std::vector<std::array<linear::Dense, 2>> symbol_at(
      std::span<const double> /*points*/) const {
    return {};
  }

  /// Null if there is no kernel. Compression changes K u by about `accuracy` max|u|. Throws
  /// std::bad_alloc if the samples would not fit.
  [[nodiscard]] virtual std::shared_ptr<const KernelRule> sample_kernel(std::size_t m, Rule rule,
                                                                        double accuracy) const = 0;
  /// The nodes that resolve the smooth part of a solution to `level`, beside a kernel with m nodes.
  [[nodiscard]] virtual std::size_t nodes_for(double level, std::size_t m) const = 0;
  /// The result refers to this equation.
  [[nodiscard]] virtual std::shared_ptr<const DiscreteOperator> discretise(
      std::size_t n, std::shared_ptr<const KernelRule> kernel) const = 0;
};

/// Resolves the contour and the coefficients. Throws InputError for those that are not allowed.
std::shared_ptr<const Equation> make_equation(const problem::Reduced& reduced,
                                              const Options& options);

}  // namespace csie::nystrom::periodic
