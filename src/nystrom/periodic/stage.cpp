#include "nystrom/periodic/stage.hpp"

#include <fmt/core.h>

#include <bit>

#include "core/numbers.hpp"
#include "core/options.hpp"

namespace csie::nystrom::periodic {
namespace {

/// The operator may take this many nodes whatever the user's limit, so that its index and null
/// space are right even when u is cut short.
constexpr std::size_t least_core_limit = 1024;
/// Up to this many nodes, resolving the coefficients fully costs less than a second try.
constexpr std::size_t cheap_core = 256;
/// More nodes than this are taken only for the first digit, or when a try has shown the need.
/// Coefficients that are too rough for the tolerance get a quarter of it.
constexpr std::size_t costly_core = std::size_t{1} << 16U;
/// Unknowns of all components together, of which a subspace holds at least 16 vectors.
constexpr std::size_t most_unknowns = std::size_t{1} << 21U;
/// However uncertain the operator, a larger singular value than this never counts as zero.
constexpr double largest_zero = 1e-11;

/// The finest grid on which a kernel that seems resolved is searched for peaks.
constexpr std::size_t widest_search = 256;

Options with_limit(Options options) {
  validate(options);
  options.max_nodes = options.nodes.value_or(options.max_nodes);
  return options;
}

/// The operator need only be right enough to trust its pseudo-inverse: on a smooth u the error of a
/// rule is about the square of that on a random one.
double operator_accuracy(double accuracy) { return std::min(1e-4, std::pow(accuracy, 0.6)); }

}  // namespace

double Stage::sharp_uncertainty() const {
  if (!kernel.rule) return uncertainty;
  const std::size_t components = a->components();
  const double in_mean =
      kernel.rule->error_in_mean(linear::RandomVectors()(2 * kernel.nodes() * components));
  return uncertainty - std::max(kernel.error - in_mean, 0.0);
}

Stages::Stages(problem::Reduced reduced, const Options& options)
    : reduced_(std::move(reduced)),
      options_(with_limit(options)),
      equation_(make_equation(reduced_, options_)) {}

std::size_t Stages::most_core() const {
  const bool hopeless = dominant().trouble && dominant().error > options_.tolerance;
  const std::size_t affordable = std::bit_floor(most_unknowns / reduced_.components);
  return std::min({std::max(std::bit_ceil(options_.max_nodes), least_core_limit),
                   equation_->range().most_samples, hopeless ? costly_core / 4 : affordable});
}

Stage Stages::assemble(SampledKernel kernel, double accuracy, std::size_t least) const {
  const std::size_t m = kernel.nodes();
  const std::size_t wanted =
      std::clamp(cheap_core, equation_->nodes_for(accuracy / 64, m), equation_->nodes_for(0, m));
  const std::size_t n = std::max(
      {std::min({wanted, std::max(costly_core, equation_->nodes_for(0.1, m)), most_core()}), least,
       m > 2 ? std::bit_ceil(m) : 4});
  report(options_, {"operator", n});
  auto a = equation_->discretise(n, kernel.rule);

  const double norm = dominant().norm + kernel.norm;
  const double uncertainty =
      16 * epsilon * norm + kernel.error + 2 * dominant().error + a->truncation();
  // By Coburn's lemma, one equation without a kernel has no null vector that the index does not
  // demand.
  const bool index_decides =
      reduced_.components == 1 && reduced_.kernels.empty() && reduced_.form != Form::hilbert;
  const linear::NullSpaceQuery query{
      .norm = norm,
      .ceiling = 1 / dominant().inverse_norm,
      .error = uncertainty,
      .zero = index_decides ? 0 : std::min(uncertainty, largest_zero * norm),
      .least = static_cast<std::size_t>(std::max(dominant().index, 0))};
  linear::Factorisation factors = linear::find_null_space(*a, query);
  return {std::move(kernel), std::move(a), std::move(factors), accuracy, norm,
          uncertainty,       query.zero};
}

Stage Stages::first(double accuracy) const {
  if (dominant().index > static_cast<int>(linear::most_null_vectors)) {
    throw InputError(reduced_.form == Form::riemann ? "G" : "a",
                     fmt::format("the index is {}, and the limit is {} free functions",
                                 dominant().index, linear::most_null_vectors));
  }
  // A solvability condition is judged to rounding, whatever the tolerance.
  if (dominant().index < 0 || options_.nodes) accuracy = 0;
  const KernelLadder ladder(*equation_, options_);
  Stage stage = assemble(
      ladder.climb(ladder.first(std::max(4e-3 * accuracy, epsilon)), operator_accuracy(accuracy)),
      accuracy, 0);
  const bool in_doubt = std::ssize(stage.null_space()) > dominant().index ||
                        stage.factors.subspace.smallest_singular_value() < 10 * stage.uncertainty;
  return in_doubt && accuracy > 0 ? finest(stage) : std::move(stage);
}

Stage Stages::finest(const Stage& stage) const {
  SampledKernel kernel = stage.kernel;
  kernel.compression = epsilon;
  return assemble(KernelLadder(*equation_, options_).climb(std::move(kernel), 0), 0,
                  stage.a->nodes());
}

void Stages::look_for_peaks(Stage& stage, std::size_t modes) const {
  const auto m =
      std::min(std::bit_floor(static_cast<std::size_t>(std::sqrt(8.0 * modes))), widest_search);
  if (!stage.kernel.rule || m < 2 * stage.kernel.nodes() || m > options_.max_nodes) return;
  const KernelLadder ladder(*equation_, options_);
  SampledKernel kernel = ladder.sample(m, stage.kernel.compression);
  if (kernel.error <= std::max(stage.kernel.error, 1e-9 * stage.norm)) return;
  stage = assemble(ladder.climb(std::move(kernel), operator_accuracy(stage.accuracy)),
                   stage.accuracy, 0);
}

bool Stages::refine_kernel(Stage& stage) const {
  SampledKernel kernel = stage.kernel;
  kernel.compression = std::max(kernel.compression / 100, epsilon);
  kernel = KernelLadder(*equation_, options_).finer(std::move(kernel));
  if (kernel.nodes() == stage.kernel.nodes()) {
    stage.kernel.limit = kernel.limit;
    return false;
  }
  stage = assemble(std::move(kernel), stage.accuracy, stage.a->nodes());
  return true;
}

bool Stages::refine_core(Stage& stage) const {
  if (2 * stage.a->nodes() > most_core()) return false;
  stage = assemble(stage.kernel, stage.accuracy, 2 * stage.a->nodes());
  return true;
}

}  // namespace csie::nystrom::periodic
