#include "nystrom/periodic/closed_kernel.hpp"

#include "core/numbers.hpp"
#include "fourier/decay.hpp"
#include "fourier/fft.hpp"
#include "fourier/series.hpp"
#include "nystrom/periodic/closed_basis.hpp"

namespace csie::nystrom::periodic {
namespace {

/// Keeps the targets off the round angles, at which a formula may be 0/0.
constexpr double target_shift = 0.0026296979;
/// Unrelated to the other grids, so that it aliases differently.
constexpr double fine_shift = 0.0047140452;
constexpr std::size_t memory_budget = std::size_t{768} << 20U;

std::array<double, 2> shares_of(Rule rule) {
  if (rule == Rule::averaged) return {0.5, 0.5};
  return rule == Rule::szego ? std::array{1.0, 0.0} : std::array{0.0, 1.0};
}

/// Three angles, each an irrational part of the way between two of n fine sources, so that no mode
/// of a convolution looks the same from them as from the targets.
std::vector<double> odd_angles(std::size_t n) {
  std::vector<double> angles;
  for (const auto& [turn, way] :
       {std::pair{0.1415926, 0.3819660113}, {0.4342944, 0.5857864376}, {0.7182818, 0.4422495703}}) {
    angles.push_back(fine_shift + two_pi * (std::floor(turn * n) + way) / n);
  }
  return angles;
}

/// None if m nodes are too few to see them anyway.
linear::SampledMatrix::Lines lines_of(const NarrowFeatures& narrow, std::size_t m) {
  if (m < narrow.nodes) return {};
  const auto turns = [](std::vector<double> angles) {
    for (double& angle : angles) angle = (angle - target_shift) / two_pi;
    return angles;
  };
  return {turns(narrow.targets), turns(narrow.sources), narrow.nodes};
}

KernelMatrix::Sampler compressing(const Basis& basis, std::size_t m, double accuracy) {
  return [&basis, m, accuracy, left = memory_budget](const KernelTerm& term, double scale) mutable {
    const auto sites = [&](std::span<const double> turns, double shift) {
      std::vector<double> angles;
      angles.reserve(turns.size());
      for (const double turn : turns) {
        angles.push_back(shift + two_pi * (turn - (turn > 0.5 ? 1 : 0)));
      }
      return basis.sites(angles);
    };
    const auto sample = [&](std::span<const double> x, std::span<const double> y, Slice values) {
      sample_term(term, basis, sites(x, target_shift), sites(y, target_shift + pi / (4 * m)),
                  values);
    };
    const bool thread_safe = problem::both(term.k.threads(), basis.threads()) == Threads::any;
    auto matrix = linear::SampledMatrix::sample(m, {sample, thread_safe, lines_of(term.narrow, m)},
                                                accuracy / (two_pi * scale), left);
    if (!matrix) throw std::bad_alloc();
    left -= matrix->bytes();
    return std::move(*matrix);
  };
}

}  // namespace

ClosedKernel::Grid::Grid(std::size_t n, double shift) : angles(n), phases(n, 1.0) {
  fourier::grid_angles(n, shift, 0, angles);
  fourier::rotate(phases, shift);
}

Array ClosedKernel::Grid::values(View series, std::size_t components, std::size_t kept) const {
  Array result(components * phases.size(), 0.0);
  for (std::size_t i = 0; i < components; ++i) {
    const View from = part(series, i, components);
    const Slice to = part(result, i, components);
    const std::size_t count = std::min(kept, from.size());
    add_products(from.first((count + 1) / 2), phases, to);
    add_products(from.last(count / 2), View(phases).last(count / 2), to.last(count / 2));
    fourier::synthesise(to, to);
  }
  return result;
}

void ClosedKernel::Grid::add_series(double factor, Array values, std::size_t components,
                                    std::size_t kept, Slice series) const {
  multiply(values, factor);
  for (std::size_t i = 0; i < components; ++i) {
    const Slice from = part(values, i, components);
    const Slice to = part(series, i, components);
    const std::size_t count = std::min(kept, to.size());
    fourier::analyse(from, from);
    add_conjugate_products(View(phases).first((count + 1) / 2), from, to);
    add_conjugate_products(View(phases).last(count / 2), from.last(count / 2), to.last(count / 2));
  }
}

ClosedKernel::ClosedKernel(const KernelTerms& terms, const Basis& basis, std::size_t components,
                           std::size_t m, Rule rule, double accuracy)
    : KernelRule(terms, basis, m),
      components_(components),
      shares_(shares_of(rule)),
      targets_(m, target_shift),
      sources_(2 * m, target_shift + pi / (4 * m)),
      matrix_(terms, basis, components, basis.sites(targets_.angles), basis.sites(sources_.angles),
              compressing(basis, m, accuracy)),
      fine_sources_(4 * m, fine_shift),
      odd_targets_(odd_angles(4 * m)),
      odd_rows_(terms, basis, components, basis.sites(odd_targets_),
                basis.sites(fine_sources_.angles)) {}

Array ClosedKernel::weighted(Array values, std::array<double, 2> shares) const {
  const double step = two_pi / nodes();
  for (std::size_t j = 0; j < values.size(); j += 2) {
    values[j] *= step * shares[0];
    values[j + 1] *= step * shares[1];
  }
  return values;
}

void ClosedKernel::add_product(View u, Slice image) const {
  const Array values = weighted(sources_.values(u, components_, nodes()), shares_);
  targets_.add_series(1, matrix_.product(values), components_, nodes(), image);
}

void ClosedKernel::add_adjoint_product(View y, Slice image) const {
  Array values = matrix_.adjoint_product(targets_.values(y, components_, nodes()));
  // Analysis is the adjoint of synthesis over the number of points: 2m sources, m targets.
  sources_.add_series(2, weighted(std::move(values), shares_), components_, nodes(), image);
}

ClosedKernel::Inspection ClosedKernel::inspect(View u, TermChoice choice) const {
  const auto image_of = [&](const Array& values, std::array<double, 2> shares) {
    return matrix_.product(weighted(values, shares), choice);
  };
  const Array low = sources_.values(u, components_, nodes());
  Array high = sources_.values(u, components_, 2 * nodes());
  add_multiple(-1, low, high);
  Inspection seen{image_of(low, {-0.5, 0.5}), image_of(high, {0.5, 0.5}),
                  Array(components_ * nodes(), 0.0), largest_modulus(low)};
  targets_.add_series(1, image_of(low, shares_), components_, nodes(), seen.image);
  return seen;
}

double ClosedKernel::error(View u, TermChoice choice) const {
  const Inspection seen = inspect(u, choice);
  const double on_grid =
      1.5 * (largest_modulus(seen.between_rules) + largest_modulus(seen.left_out)) +
      unresolved(seen.image) + two_pi * matrix_.error() * seen.height;
  return std::max(on_grid, 2 * off_grid_error(u, seen.image, choice));
}

double ClosedKernel::error_in_mean(View u) const {
  const Inspection seen = inspect(u, {});
  const std::size_t m = nodes();
  double top = 0;  // the last sixteenth of the modes stands for those beyond
  for (std::size_t i = 0; i < components_; ++i) {
    top = std::hypot(top, norm(part(seen.image, i, components_).subspan(15 * m / 32, m / 16 + 1)));
  }
  const double on_grid = (norm(seen.between_rules) + norm(seen.left_out)) / std::sqrt(m) + top +
                         two_pi * matrix_.error();
  return 2 * std::max(on_grid, off_grid_error(u, seen.image, {}));
}

double ClosedKernel::unresolved(View image) const {
  const std::size_t m = nodes();
  double worst = 0;
  for (std::size_t i = 0; i < components_; ++i) {
    const View modes = part(image, i, components_);
    const double rounding = 2 * epsilon * norm(modes) / std::sqrt(m);
    const fourier::Decay decay = fourier::measure_decay(fourier::sizes_by_degree(modes), rounding);
    double error = decay.error;
    if (!decay.falling && m >= 16) {
      // Noise sums to far less than its moduli. The top quarter of a jump is an eighth of its
      // error.
      Array top(m, 0.0);
      std::copy_n(modes.begin() + 3 * m / 8, m / 4 + 1, top.begin() + 3 * m / 8);
      fourier::synthesise(top, top);
      error = std::min(error, 10 * largest_modulus(top));
    }
    worst = std::max(worst, error);
  }
  return worst;
}

double ClosedKernel::off_grid_error(View u, View image, TermChoice choice) const {
  const std::size_t fine = fine_sources_.angles.size();
  Array mismatch = odd_rows_.product(fine_sources_.values(u, components_, fine), choice);
  multiply(mismatch, two_pi / fine);
  Array interpolated(odd_targets_.size());
  for (std::size_t i = 0; i < components_; ++i) {
    fourier::evaluate(part(image, i, components_), odd_targets_, interpolated);
    add_multiple(-1, interpolated, part(mismatch, i, components_));
  }
  return largest_modulus(mismatch);
}

}  // namespace csie::nystrom::periodic
