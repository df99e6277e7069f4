#include "nystrom/periodic/closed_discretisation.hpp"

#include "fourier/fft.hpp"
#include "fourier/four_step.hpp"
#include "nystrom/periodic/closed_basis.hpp"

namespace csie::nystrom::periodic {
namespace {

/// A long sweep takes blocks of this size, which waste little on overlap and stay in cache.
constexpr std::size_t sweep_block = 1024;

Sides inverted(const Sides& sides) { return {sides[0].inverse(), sides[1].inverse()}; }

/// The modes of a band that lie on side 0 (m >= from) or side 1 (m < -from).
Band on_side(std::size_t side, Band band, std::ptrdiff_t from = 0) {
  return band.within(side == 0 ? Band{from, band.last} : Band{band.first, -from});
}

double moduli_in(View series, Band band) {
  band = band.within(Band::of(series.size()));
  if (band.first >= band.last) return 0;
  const std::size_t start = band.first < 0 ? band.first + std::ssize(series) : band.first;
  const View run = series.subspan(start, band.last - band.first);
  const double largest = largest_modulus(run);
  return largest > 1e-150 && largest < 1e150 ? sum_of_moduli(run) : largest * run.size();
}

/// A bound on the modes of f outside a band.
double beyond(const RightSide& f, Band band) {
  double largest = 0;
  for (std::size_t i = 0; i < f.parts.size(); ++i) {
    const View modes = f.parts[i].modes();
    const Band all = Band::of(modes.size());
    largest = std::max(largest, f.factors[i] * (moduli_in(modes, {all.first, band.first}) +
                                                moduli_in(modes, {band.last, all.last})));
  }
  return largest;
}

}  // namespace

ClosedDiscretisation::ClosedDiscretisation(const Symbol& symbol, std::size_t reach,
                                           double mean_share, std::size_t n,
                                           std::shared_ptr<const KernelRule> kernel)
    : symbol_(symbol),
      components_(symbol.sizes().row_scales.size()),
      n_(n),
      degree_(std::min(symbol.bandwidth(0), n / 4)),
      reach_(std::min(reach, n / 4)),
      mean_share_(mean_share),
      sides_(symbol.on_grid(n, degree_)),
      inverses_(inverted(sides_)),
      kernel_(std::move(kernel)) {}

void ClosedDiscretisation::confine(Slice x) const {
  const std::size_t top = (n_ - 1) / 2 - degree_;
  for (std::size_t i = 0; i < components_; ++i) {
    const Slice modes = part(x, i, components_);
    std::fill(modes.begin() + top + 1, modes.end() - top, 0.0);
  }
}

void ClosedDiscretisation::add_side(std::size_t side, View from, Slice to) const {
  const std::size_t half = (n_ + 1) / 2;
  for (std::size_t start = 0; start < size(); start += n_) {
    const std::size_t first = start + (side == 0 ? 1 : half);
    add_multiple(1, from.subspan(first, side == 0 ? half - 1 : n_ - half), to.subspan(first));
    to[start] += (side == 0 ? mean_share_ : 1 - mean_share_) * from[start];
  }
}

Array ClosedDiscretisation::project_then_multiply(const Sides& sides, Product product,
                                                  View x) const {
  Array sum(size(), 0.0);
  Array values(size());
  for (std::size_t side = 0; side < 2; ++side) {
    std::fill(values.begin(), values.end(), 0.0);
    add_side(side, x, values);
    transform_parts(fourier::synthesise, values, components_);
    (sides[side].*product)(values, sum);
  }
  transform_parts(fourier::analyse, sum, components_);
  return sum;
}

Array ClosedDiscretisation::multiply_then_project(const Sides& sides, Product product,
                                                  View y) const {
  Array values(y.begin(), y.end());
  transform_parts(fourier::synthesise, values, components_);
  Array sum(size(), 0.0);
  Array modes(size());
  for (std::size_t side = 0; side < 2; ++side) {
    std::fill(modes.begin(), modes.end(), 0.0);
    (sides[side].*product)(values, modes);
    transform_parts(fourier::analyse, modes, components_);
    add_side(side, modes, sum);
  }
  return sum;
}

Array ClosedDiscretisation::apply(View x) const {
  Array y = project_then_multiply(sides_, &MatrixValues::add_product, x);
  if (kernel_) kernel_->add_product(x, y);
  return y;
}

Array ClosedDiscretisation::adjoint(View y) const {
  Array x = multiply_then_project(sides_, &MatrixValues::add_adjoint_product, y);
  if (kernel_) kernel_->add_adjoint_product(y, x);
  confine(x);
  return x;
}

Array ClosedDiscretisation::regularise(View y) const {
  Array x = multiply_then_project(inverses_, &MatrixValues::add_product, y);
  confine(x);
  return x;
}

Array ClosedDiscretisation::regularise_adjoint(View x) const {
  return project_then_multiply(inverses_, &MatrixValues::add_adjoint_product, x);
}

double ClosedDiscretisation::height(View y) const {
  double sum = 0;
  for (std::size_t side = 0; side < 2; ++side) {
    Array values(size(), 0.0);
    add_side(side, y, values);
    transform_parts(fourier::synthesise, values, components_);
    sum += largest_modulus(values);
  }
  return sum;
}

Split ClosedDiscretisation::split(const RightSide& f, double level, std::size_t most) const {
  Split split{.rough = {}, .rest = Array(size(), 0.0)};
  std::size_t bandwidth = 0;
  for (std::size_t i = 0; i < components_; ++i) {
    const fourier::Approximation& series = f.parts[i];
    bandwidth = std::max(bandwidth, series.bandwidth(level / f.factors[i]));
    const bool in_range = series.scale() > 1e-140 && series.scale() < 1e140;
    split.size =
        std::hypot(split.size, f.factors[i] * (in_range ? norm(series.modes()) : series.scale()));
    split.unseen = std::max(split.unseen, f.factors[i] * series.error());
    for (std::size_t side = 0; side < 2; ++side) {
      const Band band = on_side(side, Band::of(n_));
      add_to_run(f.factors[i], series.modes(), band, band.first,
                 part(split.rest, i, components_).subspan(side == 0 ? 0 : (n_ + 1) / 2));
    }
  }
  const std::size_t length =
      std::min(fourier::fast_length(2 * (bandwidth + reach_ + degree_ + 1)), most);
  if (length <= n_) {
    split.dropped = beyond(f, Band::of(n_));
    return split;
  }

  const bool enlarge = n_ < sweep_block && length >= 16 * sweep_block * components_;
  const Sides enlarged = enlarge ? symbol_.on_grid(sweep_block, degree_) : Sides{};
  const Sides enlarged_inverses = enlarge ? inverted(enlarged) : Sides{};
  split.rough.assign(components_ * length, 0.0);
  for (std::size_t side = 0; side < 2; ++side) {
    sweep((enlarge ? enlarged_inverses : inverses_)[side], reach_, on_side(side, Band::of(length)),
          [&](std::size_t i, std::ptrdiff_t first, Slice run) {
            add_to_run(f.factors[i], f.parts[i].modes(), {first, first + std::ssize(run)}, first,
                       run);
          },
          [&](std::size_t i, std::ptrdiff_t first, Slice run) {
            add_from_run(run, first, part(split.rough, i, components_));
            return 0.0;
          });
  }
  subtract_image(enlarge ? enlarged : sides_, f, split);
  return split;
}

/// Forms f - A rough: its modes on this grid go to `rest`, and the others are only measured.
void ClosedDiscretisation::subtract_image(const Sides& sides, const RightSide& f,
                                          Split& split) const {
  const Band inner = Band::of(n_);
  const Band held = Band::of(split.rough.size() / components_);
  const std::ptrdiff_t margin = degree_;
  const Band reached{held.first - margin, held.last + margin};
  const std::ptrdiff_t edge = held.last - static_cast<std::ptrdiff_t>(reach_ + degree_);
  for (std::size_t side = 0; side < 2; ++side) {
    const ReadRun read = [&](std::size_t i, std::ptrdiff_t first, Slice run) {
      const View rough = part(split.rough, i, components_);
      add_to_run(-1, rough, side == 0 ? Band{1, held.last} : Band{held.first, 0}, first, run);
      add_to_run(side == 0 ? -mean_share_ : mean_share_ - 1, rough, {0, 1}, first, run);
    };
    const TakeRun keep = [&](std::size_t i, std::ptrdiff_t first, Slice run) {
      add_from_run(run, first, part(split.rest, i, components_));
      return 0.0;
    };
    const TakeRun measure = [&](std::size_t i, std::ptrdiff_t first, Slice run) {
      add_to_run(f.factors[i], f.parts[i].modes(), reached, first, run);
      return sum_of_moduli(run);
    };
    const auto pass = [&](Band band, const TakeRun& take) {
      return sweep(sides[side], degree_, band, read, take);
    };
    pass(on_side(side, inner), keep);
    pass(on_side(1 - side, {-margin, margin + 1}), keep);
    const std::ptrdiff_t start = side == 0 ? inner.last : -inner.first;
    const std::ptrdiff_t stop = std::max(start, edge);
    split.spilled += pass(on_side(side, {-stop, stop}, start), measure);
    split.dropped += pass(on_side(side, reached, stop), measure);
  }
  split.dropped += beyond(f, reached);
  if (!kernel_) return;
  Array image(size(), 0.0);
  kernel_->add_product(split.rough, image);
  add_multiple(-1, image, split.rest);
}

}  // namespace csie::nystrom::periodic
