// The operator K, sampled for a quadrature rule at a resolution of its own.
#pragma once

#include "linear/sampled_matrix.hpp"
#include "nystrom/periodic/basis.hpp"
#include "nystrom/periodic/kernel_cuts.hpp"
#include "problem/reduced.hpp"

namespace csie::nystrom::periodic {

/// Adds factor(t) k(t, s) source_factor(s) to K at each of its places.
struct KernelTerm {
  struct Use {
    problem::Place place;
    Function factor;
  };

  Kernel k;
  std::string key;
  Function source_factor;
  std::vector<Use> uses;
  NarrowFeatures narrow{};
};
using KernelTerms = std::vector<KernelTerm>;

/// One term by its number, or all of them.
using TermChoice = std::optional<std::size_t>;

/// The values of a kernel, target after target. Throws InputError if one is not finite.
void sample_term(const KernelTerm& term, const Basis& basis, const Sites& targets,
                 const Sites& sources, Slice values);

/// The matrix of K between given targets and sources, without quadrature weights.
class KernelMatrix {
 public:
  /// Makes a term's matrix, whose entries will be multiplied by at most `scale`.
  using Sampler = std::function<linear::SampledMatrix(const KernelTerm& term, double scale)>;

  /// Without a sampler, every entry is computed and stored.
  KernelMatrix(const KernelTerms& terms, const Basis& basis, std::size_t components,
               const Sites& targets, const Sites& sources, const Sampler& sampler = {});

  [[nodiscard]] Array product(View at_sources, TermChoice choice = {}) const;
  [[nodiscard]] Array adjoint_product(View at_targets) const;
  /// The largest mean over a row of the error that compression makes, and of what may fall
  /// between the nodes.
  [[nodiscard]] double error() const { return error_; }

 private:
  struct Block {
    linear::SampledMatrix matrix;
    Array source_factor;
    std::vector<std::pair<problem::Place, Array>> uses;
  };

  std::vector<Block> blocks_;
  std::size_t components_;
  std::size_t targets_;
  std::size_t sources_;
  double error_ = 0;
};

class KernelRule {
 public:
  /// The rule refers to the terms and the basis.
  KernelRule(const KernelTerms& terms, const Basis& basis, std::size_t nodes)
      : terms_(terms), basis_(basis), nodes_(nodes) {}
  virtual ~KernelRule() = default;

  [[nodiscard]] std::size_t nodes() const { return nodes_; }
  /// image += K u. The two series may have any lengths.
  virtual void add_product(View u, Slice image) const = 0;
  virtual void add_adjoint_product(View y, Slice image) const = 0;
  /// An estimate from above of the largest error of K u.
  [[nodiscard]] virtual double error(View u, TermChoice choice) const = 0;
  /// The same in L², where that is the norm that counts: at the end of an interval it is not. For a
  /// u with random coefficients of size 1, it bounds the norm of the error as an operator.
  [[nodiscard]] virtual double error_in_mean(View u) const { return error(u, {}); }
  /// The key of the term with the largest error.
  [[nodiscard]] std::string culprit(View u) const;
  /// Whether a kernel grows without bound as the source nears the target. Throws InputError if it
  /// grows like a pole.
  [[nodiscard]] bool is_unbounded_on_diagonal() const;

 private:
  const KernelTerms& terms_;
  const Basis& basis_;
  std::size_t nodes_;
};

}  // namespace csie::nystrom::periodic
