#include "spectrum/ritz.hpp"

#include "core/options.hpp"
#include "linear/extremes.hpp"

namespace csie::spectral {
namespace {

/// A residual below this many times the clearance hints at an eigenvalue.
constexpr double hinting_share = 10;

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

}  // namespace

nystrom::periodic::Stages shifted(problem::Reduced reduced, Complex pivot, Options options,
                                  Rule rule) {
  problem::shift(reduced, pivot);
  options.rule = rule;
  return {std::move(reduced), options};
}

RitzLevel::RitzLevel(const problem::Reduced& reduced, Complex pivot, const Options& options,
                     Rule rule)
    : stages_(shifted(reduced, pivot, options, rule)),
      stage_(stages_.first(0)),
      space_(stages_.equation()->basis(), stages_.dominant().column_scales),
      pivot_(pivot) {}

bool RitzLevel::make_room(std::size_t terms) {
  while (stage_.a->nodes() < 2 * terms) {
    if (!stages_.refine_core(stage_)) return false;
  }
  return true;
}

std::vector<RitzValue> RitzLevel::ritz_values(std::size_t terms, const EssentialSpectrum& essential,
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

linear::Columns RitzLevel::search_space(std::size_t terms, const EssentialSpectrum& essential,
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

linear::Columns RitzLevel::invariant_subspace(std::size_t terms, const EssentialSpectrum& essential,
                                              std::size_t count) const {
  const std::size_t size = terms * space_.components();
  const Unscaled op = a();
  // What one solve learns of the operator serves the next, until the subspace is too large.
  linear::Subspace learnt = stage_.factors.subspace;
  const double accuracy = std::max(1e-14, epsilon * stage_.norm / learnt.smallest_singular_value());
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
  const auto isolated = [&](Complex offset) {
    return essential.clearance(pivot_ + op.unit() * offset) > 1e-9 * op.unit() * stage_.norm;
  };
  linear::Columns basis;
  const auto wanted = [&](Complex mu) { return isolated(1.0 / mu); };
  if (linear::add_dominant_subspace(inverse, size, count + 1, wanted, basis) >= count) return basis;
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

}  // namespace csie::spectral
