#include "solver/eigenvalues.hpp"

#include <fmt/core.h>

#include <bit>

#include "core/numbers.hpp"
#include "core/options.hpp"
#include "linear/extremes.hpp"
#include "solver/unscaled.hpp"
#include "solver/vector_space.hpp"
#include "solver/verdict.hpp"

namespace csie::solver {
namespace {

/// Up to this many unknowns, all the eigenvalues of a dense matrix take under a second.
constexpr std::size_t most_dense = 256;
constexpr std::size_t most_eigen_terms = std::size_t{1} << 15U;
/// A residual below this share of the clearance hints at an eigenvalue; an error below this other
/// share shows one.
constexpr double promising_share = 0.2;
constexpr double certain_share = 1e-3;

struct RitzValue {
  Complex value;
  double residual = 0;  ///< with the error of the operator
  double clearance = 0;
  double change = infinity;

  [[nodiscard]] double error() const { return std::max(residual, change); }
  [[nodiscard]] bool is_certain() const { return error() < certain_share * clearance; }
};

/// A point near `wish` at which A - λ is of normal type and index 0, and unlikely to be singular.
Complex regular_point(const EssentialSpectrum& essential, Complex wish, double norm) {
  if (std::abs(wish) > 4 * norm) wish *= 4 * norm / std::abs(wish);
  for (double radius = 1e-3 * norm;; radius *= 2) {
    for (int k = 0; k < 12; ++k) {
      const Complex point = wish + std::polar(radius, 1 + two_pi * k / 12);
      if (essential.clearance(point) >= std::max(radius / 4, 0.01 * norm)) return point;
    }
  }
}

Stages shifted(nystrom::Reduced reduced, Complex pivot, Options options, Rule rule) {
  nystrom::shift(reduced, pivot);
  options.rule = rule;
  return {std::move(reduced), options};
}

/// A - pivot, with one of the two rules for the kernel.
class Level {
 public:
  Level(const nystrom::Reduced& reduced, Complex pivot, const Options& options, Rule rule)
      : stages_(shifted(reduced, pivot, options, rule)),
        stage_(stages_.first(0)),
        space_(stages_.equation()->basis(), stages_.dominant().column_scales),
        pivot_(pivot) {}

  [[nodiscard]] const Stages& stages() const { return stages_; }
  [[nodiscard]] const Stage& stage() const { return stage_; }
  [[nodiscard]] Unscaled a() const { return {stages_.dominant(), *stage_.a}; }

  /// Makes room for series of this length and their images. Returns false if there is none.
  bool make_room(std::size_t terms) {
    while (stage_.a->nodes() < 2 * terms) {
      if (!stages_.refine_core(stage_)) return false;
    }
    return true;
  }

  /// The promising Ritz values on series of this length, nearest first.
  [[nodiscard]] std::vector<RitzValue> ritz_values(std::size_t terms,
                                                   const EssentialSpectrum& essential,
                                                   const SpectrumQuery& query) const {
    const Unscaled op = a();
    const linear::Columns basis = search_space(terms, essential, query.count);
    linear::Columns images;
    for (const Array& x : basis) images.push_back(op.apply(x));
    linear::Dense matrix(basis.size(), basis.size());
    for (std::size_t k = 0; k < matrix.entries.size(); ++k) {
      matrix.entries[k] = inner_product(basis[k / basis.size()], images[k % basis.size()]);
    }
    const linear::Eigenpairs pairs = linear::eigenpairs(matrix);
    std::vector<RitzValue> found;
    for (std::size_t j = 0; j < basis.size(); ++j) {
      const Array weights = pairs.vectors.column(j);
      const Array x = linear::combine(basis, weights);
      Array residual = linear::combine(images, weights);
      add_multiple(-pairs.values[j], x, residual);
      const double unseen = stage_.kernel.error_on(x) + stages_.dominant().error +
                            stage_.a->truncation() + 2 * epsilon * stage_.norm;
      const Complex value = pivot_ + op.unit() * pairs.values[j];
      const RitzValue ritz{value, op.unit() * (norm(residual) + unseen),
                           essential.clearance(value)};
      if (ritz.residual < promising_share * ritz.clearance) found.push_back(ritz);
    }
    std::stable_sort(found.begin(), found.end(), [&](const RitzValue& x, const RitzValue& y) {
      return std::abs(x.value - query.near) < std::abs(y.value - query.near);
    });
    return found;
  }

 private:
  /// All series of this length, or if they are many, the dominant subspace of (A - pivot)⁻¹.
  [[nodiscard]] linear::Columns search_space(std::size_t terms, const EssentialSpectrum& essential,
                                             std::size_t count) const {
    const std::size_t size = terms * space_.components();
    const Unscaled op = a();
    const auto solve = [&](View y) {
      report(stages_.options(), {"eigenvalues", terms});
      linear::Subspace subspace = stage_.factors.subspace;
      linear::Subspace::Run run = subspace.start(y);
      subspace.improve(run, 4 * epsilon * norm(y));
      return subspace.solution(run);
    };
    const auto inverse = [&](View y) {
      return space_.resized(op.invert(space_.resized(y, stage_.a->nodes()), solve), terms);
    };
    const auto isolated = [&](Complex mu) {
      return essential.clearance(pivot_ + op.unit() / mu) > 1e-9 * op.unit() * stage_.norm;
    };
    linear::Columns basis;
    if (size > most_dense) basis = linear::dominant_subspace(inverse, size, count + 1, isolated);
    for (std::size_t j = 0; j < size && size <= most_dense; ++j)
      basis.emplace_back(size, 0.0)[j] = 1;
    for (Array& x : basis) x = space_.resized(x, stage_.a->nodes());
    return basis;
  }

  Stages stages_;
  Stage stage_;
  VectorSpace space_;
  Complex pivot_;
};

/// Pairs each value with the nearest of the level before that is still free.
void compare(std::vector<RitzValue>& now, std::vector<RitzValue> before) {
  for (RitzValue& ritz : now) {
    const auto apart = [&](const RitzValue& other) { return std::abs(other.value - ritz.value); };
    const auto partner = std::min_element(
        before.begin(), before.end(),
        [&](const RitzValue& x, const RitzValue& y) { return apart(x) < apart(y); });
    if (partner == before.end() || apart(*partner) > promising_share * ritz.clearance) continue;
    ritz.change = apart(*partner);
    before.erase(partner);
  }
}

/// Takes the nearest certain values. Returns whether a finer level could change them.
bool collect(std::span<const RitzValue> candidates, std::size_t count, Eigenvalues& result) {
  bool pending = false;
  result.values.clear();
  result.error = 0;
  for (const RitzValue& ritz : candidates) {
    if (result.values.size() == count) break;
    if (ritz.is_certain()) {
      result.values.push_back(ritz.value);
      result.error = std::max(result.error, ritz.error() / result.norm);
    } else {
      // One with a residual at rounding that still moves is the scatter of a defective cluster.
      pending = pending || ritz.residual > 1e-10 * result.norm;
    }
  }
  return pending;
}

/// About |A|. The kernel's share is measured beside any shift that makes the symbol regular.
double operator_norm(const nystrom::Reduced& reduced, double radius, const Options& options) {
  const Stages stages = shifted(reduced, radius > 0 ? 2 * radius : 1, options, Rule::averaged);
  const KernelLadder ladder(*stages.equation(), stages.options());
  const double kernel = ladder.climb(ladder.first(1e-6), 1e-2).norm;
  const auto& [rows, columns] =
      std::tie(stages.dominant().row_scales, stages.dominant().column_scales);
  return radius + kernel / *std::min_element(rows.begin(), rows.end()) /
                      *std::min_element(columns.begin(), columns.end());
}

}  // namespace

Eigenvalues nearest_eigenvalues(const nystrom::Reduced& reduced, const EssentialSpectrum& essential,
                                const SpectrumQuery& query, const Options& options) {
  Eigenvalues result;
  result.norm = operator_norm(reduced, essential.radius(), options);
  if (result.norm == 0) return result;
  const Complex pivot = regular_point(essential, query.near, result.norm);
  std::array levels{Level(reduced, pivot, options, Rule::szego),
                    Level(reduced, pivot, options, Rule::anti_szego)};
  const Stage& stage = levels[0].stage();
  // No eigenvector hides beyond the modes that the kernel and the coefficients couple.
  const std::size_t coupled =
      std::max(stage.kernel.nodes(), 4 * levels[0].stages().dominant().bandwidth);
  const std::size_t most = std::min(most_eigen_terms, levels[0].stages().options().max_nodes);
  std::size_t terms = std::min(std::bit_ceil(std::max({coupled / 2, query.count, std::size_t{32}})),
                               (most + 1) / 2);

  std::vector<RitzValue> before;
  bool pending = true;
  for (std::size_t round = 0; terms <= most && levels[round % 2].make_room(terms);
       ++round, terms *= 2) {
    std::vector<RitzValue> now = levels[round % 2].ritz_values(terms, essential, query);
    compare(now, std::move(before));
    const double error_before = result.values.empty() ? infinity : result.error;
    pending = collect(now, query.count, result) || round == 0;
    before = std::move(now);
    result.nodes = terms;
    report(options, {"eigenvalues", terms, result.error});
    const bool searched =
        result.values.size() == query.count || terms * reduced.components >= most_dense / 2;
    const bool accurate = result.error <= options.tolerance || result.error > 0.25 * error_before;
    if (searched && accurate && !pending) break;
  }
  const Array flat(reduced.components * stage.a->nodes(), 1.0);
  const bool kernel_unresolved = stage.kernel.limit != Limit::rounding;
  result.complaint = kernel_unresolved ? kernel_complaint(stage.kernel, flat)
                                       : levels[0].stages().dominant().complaint;
  if (pending || stage.kernel.error > 0.01 * stage.norm) result.error = std::max(result.error, 1.0);
  if (result.complaint.empty()) {
    result.complaint =
        pending ? fmt::format("an eigenfunction is not resolved by {} nodes", result.nodes)
                : "an eigenvalue is defective or ill-conditioned, so rounding dominates";
  }
  return result;
}

}  // namespace csie::solver
