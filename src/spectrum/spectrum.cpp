#include <fmt/core.h>

#include <csie/spectrum.hpp>

#include "core/numbers.hpp"
#include "core/options.hpp"
#include "linear/extremes.hpp"
#include "nystrom/periodic/vector_space.hpp"
#include "spectrum/eigenvalues.hpp"
#include "spectrum/unscaled.hpp"

namespace csie {
namespace {

constexpr std::size_t most_eigenvalues = 200;
/// How often the discretisation may double for the smallest singular value.
constexpr int most_doublings = 4;

/// The least of the isolated singular values and of the continuous ones.
linear::SingularValue least_singular_value(const nystrom::periodic::Stages& stages,
                                           const spectral::EssentialSpectrum& essential) {
  if (!stages.dominant().degeneracy.empty() || stages.dominant().index > 0) return {};
  const double ceiling = essential.least_singular_value();
  const nystrom::periodic::VectorSpace space(stages.equation()->basis(),
                                             std::vector<double>(stages.reduced().components, 1));
  nystrom::periodic::Stage stage = stages.first(0);
  linear::SingularValue least{infinity, infinity};
  for (int round = 0; round <= most_doublings; ++round) {
    const spectral::Unscaled a(stages.dominant(), *stage.a);
    const double uncertainty = a.unit() * stage.sharp_uncertainty();
    if (!stage.null_space().empty()) return {0, uncertainty};
    report(stages.options(), {"singular value", stage.a->nodes()});
    const linear::SingularValue found = linear::smallest_singular_value(
        a, [&](View x) { return space.weigh(x, stage.a->nodes()); }, ceiling / a.unit());
    const double value = std::min(a.unit() * found.value, ceiling);
    const double change = std::abs(value - least.value);
    const double own = value < ceiling ? std::min(a.unit() * found.error, value) : 0;
    least = {value, std::max({own, change, uncertainty})};
    if (change <= std::max(own, uncertainty) || !stages.refine_core(stage)) break;
  }
  return least;
}

std::vector<std::string> warnings_for(const spectral::EssentialSpectrum& essential,
                                      const SpectrumQuery& query,
                                      const spectral::Eigenvalues& found) {
  std::vector<std::string> warnings;
  if (essential.distance(query.near) <= 1e-9 * found.norm) {
    warnings.emplace_back("the point lies on the essential spectrum, which is not listed");
  } else if (const int index = essential.index(query.near); index != 0) {
    warnings.push_back(
        fmt::format("the point lies in a continuous part of the spectrum, where "
                    "A - lambda has index {}; that part is not listed",
                    index));
  }
  const auto doubtful = [&](Complex value) {
    return essential.distance(value) < 1e-8 * found.norm ||
           (!found.exhaustive && std::abs(value - query.near) > essential.distance(query.near));
  };
  if (std::any_of(found.values.begin(), found.values.end(), doubtful)) {
    warnings.emplace_back(
        "eigenvalues can gather at the essential spectrum or hide behind it, so there may be "
        "nearer ones than the last listed");
  }
  if (found.values.size() < query.count) {
    warnings.push_back(
        fmt::format("fewer isolated eigenvalues were found than were asked for: {} of {}",
                    found.values.size(), query.count));
  }
  return warnings;
}

}  // namespace

Spectrum spectrum(const Problem& problem, const SpectrumQuery& query, const Options& options) {
  if (!is_finite(query.near)) throw InputError("near", "the value is not a finite number");
  if (query.count < 1 || query.count > most_eigenvalues) {
    throw InputError("count", fmt::format("{} is out of range; ask for 1 to {} eigenvalues",
                                          query.count, most_eigenvalues));
  }
  if (problem.form == Form::interval) {
    throw InputError("form",
                     "the spectrum needs a closed contour; on an interval the exponents at "
                     "the ends would change with the eigenvalue");
  }
  const nystrom::periodic::Stages stages(problem::reduce(problem), options);
  const spectral::EssentialSpectrum essential(stages.equation());
  spectral::Eigenvalues found =
      spectral::nearest_eigenvalues(stages.reduced(), essential, query, options);
  const linear::SingularValue least = least_singular_value(stages, essential);
  const double singular_error = found.norm > 0 ? least.error / found.norm : 0;

  Spectrum result{.message = "the error estimate meets the tolerance",
                  .warnings = warnings_for(essential, query, found),
                  .eigenvalues = std::move(found.values),
                  .smallest_singular_value = least.value,
                  .error_estimate = std::max(found.error, singular_error),
                  .nodes = found.nodes};
  if (result.error_estimate <= options.tolerance) return result;
  result.status = Status::not_converged;
  result.message =
      fmt::format("the error estimate {:.1e} misses the tolerance {:g}: {}", result.error_estimate,
                  options.tolerance,
                  found.error > options.tolerance ? found.complaint
                                                  : "the smallest singular value is not resolved");
  return result;
}

}  // namespace csie
