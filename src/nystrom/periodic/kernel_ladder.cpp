#include "nystrom/periodic/kernel_ladder.hpp"

#include "core/numbers.hpp"
#include "core/options.hpp"

namespace csie::nystrom::periodic {
namespace {

/// The rounding of a sum over a row, as measured on smooth kernels.
constexpr double kernel_rounding = 32 * epsilon;
/// An error below this that no longer falls is the noise of the kernel's own formula.
constexpr double loud_rounding = 1e-9;
/// A kernel that is faint but shapeless may be the foot of a peak between the samples, so it is
/// followed to this many times the first grid.
constexpr std::size_t search_for_peaks = 8;
/// From here on a finer grid costs more than a solve, so a solve is tried at this rough accuracy.
constexpr std::size_t costly_kernel = 2048;
constexpr double rough_accuracy = 1e-2;
/// No grid resolves a kernel that is unbounded, so this one has to do.
constexpr std::size_t most_when_singular = 1024;

}  // namespace

std::size_t KernelLadder::most() const {
  return std::min(equation_.range().most_kernel, std::max<std::size_t>(options_.max_nodes, 2));
}

SampledKernel KernelLadder::sample(std::size_t m, double compression) const {
  SampledKernel kernel{.rule = equation_.sample_kernel(m, options_.rule, compression),
                       .compression = compression};
  if (!kernel.rule) return kernel;
  report(options_, {"k", kernel.nodes()});
  const Array v = linear::RandomVectors()(2 * m * equation_.dominant().row_scales.size());
  Array image(v.size(), 0.0);
  kernel.rule->add_product(v, image);
  const double size = largest_modulus(image);
  if (size > 0) {
    multiply(image, 1 / size);
    Array back(v.size(), 0.0);
    kernel.rule->add_adjoint_product(image, back);
    const double peak = std::max(largest_modulus(back), std::numeric_limits<double>::min());
    multiply(back, 1 / peak);
    kernel.norm = peak * norm(back) / norm(image);
  }
  kernel.error = kernel.rule->error(v, {});

  const std::size_t first = equation_.range().first_kernel;
  const bool has_shape = kernel.error < 0.01 * kernel.norm || m >= search_for_peaks * first;
  const double rounding = kernel_rounding * (equation_.dominant().norm + kernel.norm);
  kernel.converging = m > first && has_shape;
  kernel.limit = kernel.converging && kernel.error <= rounding ? Limit::rounding
                 : m >= most()                                 ? Limit::nodes
                                                               : Limit::none;
  const bool struggling = kernel.limit == Limit::nodes ||
                          (kernel.limit == Limit::none && m >= search_for_peaks * first);
  if (struggling && kernel.rule->is_unbounded_on_diagonal() && m >= most_when_singular) {
    kernel.limit = Limit::singular;
  }
  return kernel;
}

SampledKernel KernelLadder::first(double compression) const {
  return sample(std::min(equation_.range().first_kernel, most()), compression);
}

SampledKernel KernelLadder::finer(SampledKernel kernel) const {
  if (kernel.limit != Limit::none) return kernel;
  const std::size_t m = kernel.nodes();
  const double scale = equation_.dominant().norm + kernel.norm;
  // Doubling at best squares the error, so one that is far above the norm needs it twice.
  const bool far_off = kernel.error > std::max(10 * kernel.norm, scale);
  const std::size_t step =
      far_off && m >= search_for_peaks * equation_.range().first_kernel ? 4 : 2;
  // Only a grid that is nearly right can turn out better than the next, so others make room.
  if (kernel.error > loud_rounding * scale) kernel.rule.reset();
  SampledKernel next;
  try {
    next = sample(std::min(step * m, most()), kernel.compression);
  } catch (const std::bad_alloc&) {
    if (!kernel.rule) kernel = sample(m, kernel.compression);
    kernel.limit = Limit::memory;
    return kernel;
  }
  if (next.error <= 0.5 * kernel.error || next.limit == Limit::rounding) return next;
  const bool compressed = next.nodes() > linear::SampledMatrix::most_whole_rows;
  // Up to m/16 boxes of a row may each use their allowance, and the random vector is √m high.
  const double from_compression = std::pow(next.nodes(), 1.5) * next.compression;
  if (compressed && next.compression > epsilon && next.error < from_compression) {
    next.compression = std::max(next.compression / 1000, epsilon);
  } else if (next.converging && next.error <= loud_rounding * scale) {
    SampledKernel& better = next.error < kernel.error ? next : kernel;
    better.limit = Limit::rounding;
    return better;
  }
  next.converging = false;
  return next;
}

SampledKernel KernelLadder::climb(SampledKernel kernel, double accuracy) const {
  const auto enough = [&] {
    const bool worth_a_try = accuracy > 0 && kernel.nodes() >= costly_kernel;
    const double allowed = worth_a_try ? std::max(accuracy, rough_accuracy) : accuracy;
    return kernel.converging && kernel.error <= allowed * equation_.dominant().norm;
  };
  while (kernel.limit == Limit::none && !enough()) kernel = finer(std::move(kernel));
  return kernel;
}

}  // namespace csie::nystrom::periodic
