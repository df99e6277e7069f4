#include "spectrum/eigenvalues.hpp"

#include <fmt/core.h>

#include <bit>

#include "core/numbers.hpp"
#include "core/options.hpp"
#include "spectrum/ritz.hpp"

namespace csie::spectral {
namespace {

constexpr std::size_t most_eigen_terms = std::size_t{1} << 15U;
/// Values that differ by less than this share of the clearance are the same one.
constexpr double matching_share = 0.2;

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

/// About |D⁻¹ A D|. The shift only sets the size beside which the kernel is resolved.
double operator_norm(const std::shared_ptr<const periodic::EquationData>& data, double radius,
                     const Options& options) {
  constexpr double compression = 1e-6;
  constexpr double two_digits = 1e-2;
  const auto equation =
      similar_equation(data, radius > 0 ? radius : unit_of(*similar_equation(data, 0)));
  const Options limited = periodic::with_node_limit(options);
  const periodic::KernelSampler sampler = equation->kernel_sampler(limited);
  return radius + unit_of(*equation) * sampler.refined(sampler.first(compression), two_digits).norm;
}

std::string obstacle_of(const RitzLevel& level, bool pending, std::size_t terms) {
  const periodic::DiscreteSystem& system = level.system();
  if (system.kernel.limit != periodic::SampledKernel::Limit::rounding) {
    return level.assembler().kernel_sampler().obstacle(system.kernel, Array(system.a->size(), 1.0));
  }
  if (std::string cause = level.assembler().equation().cause_of_error(); !cause.empty())
    return cause;
  return pending ? fmt::format("an eigenfunction is not resolved by {} nodes", terms)
                 : "an eigenvalue is defective or ill-conditioned, so rounding dominates";
}

}  // namespace

Eigenvalues nearest_eigenvalues(const std::shared_ptr<const periodic::EquationData>& data,
                                const EssentialSpectrum& essential, const SpectrumQuery& query,
                                const Options& options) {
  Eigenvalues result;
  result.norm = operator_norm(data, essential.radius(), options);
  if (result.norm == 0) return result;
  const Complex pivot = regular_point(essential, query.near, result.norm);
  std::array levels{RitzLevel(data, pivot, options, Rule::szego),
                    RitzLevel(data, pivot, options, Rule::anti_szego)};
  const periodic::DiscreteSystem& system = levels[0].system();
  // No eigenvector hides beyond the modes that the kernel and the coefficients couple.
  const std::size_t coupled =
      std::max(system.kernel.nodes(), 4 * levels[0].assembler().equation().symbol().bandwidth(0));
  const std::size_t most = std::min(most_eigen_terms, levels[0].assembler().options().max_nodes);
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
    result.exhaustive = terms * data->reduced.components <= RitzLevel::most_dense;
    report(options, {"eigenvalues", terms, result.error});
    const std::size_t size = terms * data->reduced.components;
    const bool searched = result.values.size() == query.count || size >= RitzLevel::most_dense;
    const bool accurate = result.error <= options.tolerance || result.error > 0.25 * error_before;
    if (searched && accurate && !pending) break;
    if (prospects.too_short || !accurate || (size < RitzLevel::most_dense && round > 0)) terms *= 2;
  }
  if (pending || system.kernel.error > 0.01 * system.norm)
    result.error = std::max(result.error, 1.0);
  if (result.error > options.tolerance)
    result.obstacle = obstacle_of(levels[0], pending, result.nodes);
  return result;
}

}  // namespace csie::spectral
