#include "nystrom/periodic/interval_discretisation.hpp"

#include "core/numbers.hpp"

namespace csie::nystrom::periodic {

void IntervalDiscretisation::confine(Slice x) const {
  for (std::size_t i = 0; i < components_ && length_ > n_; ++i) part(x, i, components_).back() = 0;
}

Array IntervalDiscretisation::image(double factor, View x) const {
  Array y(size(), 0.0);
  for (std::size_t i = 0; i < components_; ++i) {
    shift_.add_image(factor, part(x, i, components_), part(y, i, components_));
  }
  return y;
}

Array IntervalDiscretisation::preimage(double factor, View y) const {
  Array x(size(), 0.0);
  for (std::size_t i = 0; i < components_; ++i) {
    shift_.add_preimage(factor, part(y, i, components_), part(x, i, components_));
  }
  return x;
}

Array IntervalDiscretisation::apply(View x) const {
  Array y = image(shift_.gain, x);
  if (kernel_) kernel_->add_product(x, y);
  return y;
}

Array IntervalDiscretisation::adjoint(View y) const {
  Array x = preimage(shift_.gain, y);
  if (kernel_) kernel_->add_adjoint_product(y, x);
  confine(x);
  return x;
}

Split IntervalDiscretisation::split(const RightSide& f, double level, std::size_t most) const {
  std::size_t degree = 0;
  for (std::size_t i = 0; i < components_; ++i) {
    const std::size_t widest = f.parts[i].bandwidth(0);
    degree = std::max(degree, f.parts[i].bandwidth(level / f.factors[i] / basis_.growth(widest)));
  }
  const std::size_t length = std::max(n_, std::min({degree + 2, most, IntervalBasis::most_terms}));
  degree = length - 1 - std::max(shift_.index, 0);

  Split split{Array(components_ * length, 0.0), Array(size(), 0.0)};
  for (std::size_t i = 0; i < components_; ++i) {
    const fourier::Approximation& series = f.parts[i];
    const Array coefficients =
        shift_.images.from_chebyshev(chebyshev_series(series, degree, f.factors[i]));
    split.size = std::hypot(split.size, norm(coefficients));
    shift_.add_preimage(1 / shift_.gain, coefficients, part(split.rough, i, components_));
    if (shift_.index < 0) part(split.rest, i, components_)[0] = coefficients[0];
    // An error in the term of degree m of f grows with m at a bounded end.
    const std::size_t widest = series.bandwidth(0);
    const double growth = basis_.growth(widest + 1);
    // Noise adds up in squares, with a margin for that of a steep f, which gathers at the end.
    const double noise =
        2 * epsilon * series.scale() + (7 * growth - 6) * series.noise() * std::sqrt(widest);
    const double unseen = series.at_noise() ? noise : series.error() * growth;
    split.unseen = std::max(split.unseen, f.factors[i] * unseen);
    split.dropped = std::max(split.dropped, f.factors[i] * series.tail(degree) * growth);
  }
  if (kernel_) {
    Array smooth(size(), 0.0);
    kernel_->add_product(split.rough, smooth);
    add_multiple(-1, smooth, split.rest);
  }
  return split;
}

}  // namespace csie::nystrom::periodic
