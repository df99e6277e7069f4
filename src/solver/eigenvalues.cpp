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
/// Shares of the clearance. A residual below the first hints at an eigenvalue, a change below the
/// second makes two values the same one, and an error below the third shows that it is true.
constexpr double hinting_share = 10;
constexpr double matching_share = 0.2;
constexpr double certain_share = 1e-3;

struct RitzValue {
  Complex value;
  double residual = 0;  ///< with the error of the operator
  double clearance = 0;
  double change = infinity;
  double residual_before = infinity;

  [[nodiscard]] double error() const { return std::max(residual, change); }
  /// Whether a finer level is likely to show an eigenvalue here.
  [[nodiscard]] bool is_emerging() const {
    return std::isfinite(change) && residual < 0.3 * residual_before;
  }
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

/// A defective eigenvalue splits into several with the same eigenvector. Their distance is its
/// error.
double splitting(const linear::Eigenpairs& pairs, std::size_t j) {
  const Array vector = pairs.vectors.column(j);
  double widest = 0;
  for (std::size_t k = 0; k < pairs.values.size(); ++k) {
    const double apart = std::abs(pairs.values[k] - pairs.values[j]);
    if (apart > widest && std::abs(inner_product(vector, pairs.vectors.column(k))) > 1 - 1e-9) {
      widest = apart;
    }
  }
  return widest;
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
      const double error = std::max(norm(residual) + unseen, splitting(pairs, j));
      const RitzValue ritz{value, op.unit() * error, essential.clearance(value)};
      if (ritz.residual < hinting_share * ritz.clearance) found.push_back(ritz);
    }
    std::stable_sort(found.begin(), found.end(), [&](const RitzValue& x, const RitzValue& y) {
      return std::abs(x.value - query.near) < std::abs(y.value - query.near);
    });
    return found;
  }

 private:
  /// All series of this length if they are few, in the discretisation's own length.
  [[nodiscard]] linear::Columns search_space(std::size_t terms, const EssentialSpectrum& essential,
                                             std::size_t count) const {
    const std::size_t size = terms * space_.components();
    linear::Columns basis;
    if (size > most_dense) basis = invariant_subspace(terms, essential, count);
    for (std::size_t j = 0; j < size && size <= most_dense; ++j) {
      basis.emplace_back(size, 0.0)[j] = 1;
    }
    for (Array& x : basis) x = space_.resized(x, stage_.a->nodes());
    return basis;
  }

  /// That of the eigenvalues nearest the pivot, by shift and invert.
  [[nodiscard]] linear::Columns invariant_subspace(std::size_t terms,
                                                   const EssentialSpectrum& essential,
                                                   std::size_t count) const {
    const std::size_t size = terms * space_.components();
    const Unscaled op = a();
    // What one solve learns of the operator serves the next, until the subspace is too large.
    linear::Subspace learnt = stage_.factors.subspace;
    const double accuracy =
        std::max(1e-14, epsilon * stage_.norm / learnt.smallest_singular_value());
    const std::size_t kept = std::min(4 * learnt.dimension() + 20, learnt.capacity() / 2);
    const auto solve = [&](View y) {
      report(stages_.options(), {"eigenvalues", terms});
      linear::Subspace::Run run = learnt.start(y);
      learnt.improve(run, accuracy * norm(y));
      Array x = learnt.solution(run);
      learnt.forget_after(kept);
      return x;
    };
    const auto inverse = [&](View y) {
      return space_.resized(op.invert(space_.resized(y, stage_.a->nodes()), solve), terms);
    };
    const auto isolated = [&](Complex shifted) {
      return essential.clearance(pivot_ + op.unit() * shifted) > 1e-9 * op.unit() * stage_.norm;
    };
    linear::Columns basis;
    if (linear::add_dominant_subspace(
            inverse, size, count + 1, [&](Complex mu) { return isolated(1.0 / mu); }, basis) >=
        count) {
      return basis;
    }
    // The essential spectrum hides what lies behind it, so look from there outwards as well.
    const Complex centre = (essential.nearest_point(pivot_) - pivot_) / op.unit();
    const auto outwards = [&](View x) {
      Array y = space_.resized(op.apply(space_.resized(x, stage_.a->nodes())), terms);
      add_multiple(-centre, x, y);
      return y;
    };
    linear::add_dominant_subspace(
        outwards, size, 2 * count, [&](Complex mu) { return isolated(mu + centre); }, basis);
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
    if (partner == before.end() || apart(*partner) > matching_share * ritz.clearance) continue;
    ritz.change = apart(*partner);
    ritz.residual_before = partner->residual;
    before.erase(partner);
  }
}

struct Prospects {
  bool emerging = false;   ///< a value is on its way to certainty
  bool newcomer = false;   ///< one with a small residual has not been seen before
  bool too_short = false;  ///< a longer series would lessen a residual
};

/// Takes the nearest certain values, and says how a finer level could change them.
Prospects collect(std::span<const RitzValue> candidates, std::size_t count, double tolerance,
                  Eigenvalues& result) {
  Prospects prospects;
  result.values.clear();
  result.error = 0;
  std::size_t likely = 0;
  for (const RitzValue& ritz : candidates) {
    if (result.values.size() == count) break;
    const bool is_likely = ritz.residual < matching_share * ritz.clearance;
    if (likely < count && ritz.residual > 0.1 * tolerance * result.norm) prospects.too_short = true;
    likely += is_likely ? 1 : 0;
    if (ritz.is_certain()) {
      result.values.push_back(ritz.value);
      result.error = std::max(result.error, ritz.error() / result.norm);
    } else {
      prospects.emerging = prospects.emerging || ritz.is_emerging();
      prospects.newcomer = prospects.newcomer || (is_likely && !std::isfinite(ritz.change));
    }
  }
  return prospects;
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
  int second_looks = 0;
  for (std::size_t round = 0; terms <= most && levels[round % 2].make_room(terms); ++round) {
    std::vector<RitzValue> now = levels[round % 2].ritz_values(terms, essential, query);
    compare(now, std::move(before));
    const double error_before = result.values.empty() ? infinity : result.error;
    const Prospects prospects = collect(now, query.count, options.tolerance, result);
    // The scatter of a defective cluster is new at every level.
    pending = round == 0 || prospects.emerging || (prospects.newcomer && ++second_looks < 2);
    before = std::move(now);
    result.nodes = terms;
    result.exhaustive = terms * reduced.components <= most_dense;
    report(options, {"eigenvalues", terms, result.error});
    const std::size_t size = terms * reduced.components;
    const bool searched = result.values.size() == query.count || size >= most_dense;
    const bool accurate = result.error <= options.tolerance || result.error > 0.25 * error_before;
    if (searched && accurate && !pending) break;
    if (prospects.too_short || !accurate || (size < most_dense && round > 0)) terms *= 2;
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
