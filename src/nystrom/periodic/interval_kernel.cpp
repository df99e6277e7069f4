#include "nystrom/periodic/interval_kernel.hpp"

#include "core/numbers.hpp"
#include "linear/products.hpp"

namespace csie::nystrom::periodic {
namespace {

/// to_{m + offset} += factor from_m
void add_offset(double factor, View from, int offset, Slice to) {
  from = from.subspan(std::min<std::size_t>(std::max(-offset, 0), from.size()));
  to = to.subspan(std::min<std::size_t>(std::max(offset, 0), to.size()));
  add_multiple(factor, from.first(std::min(from.size(), to.size())), to);
}

}  // namespace

IntervalShift::IntervalShift(const quadrature::Jacobi& family)
    : images(-family.alpha(), -family.beta()),
      index(static_cast<int>(-std::lround(family.alpha() + family.beta()))),
      gain(static_cast<double>(-1 / std::sin(std::numbers::pi_v<long double> * family.alpha()))) {}

void IntervalShift::add_image(double factor, View from, Slice to) const {
  add_offset(factor, from, -index, to);
}

void IntervalShift::add_preimage(double factor, View from, Slice to) const {
  add_offset(factor, from, index, to);
}

double preimage_height(const IntervalBasis& basis, View y, std::size_t components) {
  const int index = -static_cast<int>(std::lround(basis.family().alpha() + basis.family().beta()));
  double height = 0;
  for (std::size_t i = 0; i < components; ++i) {
    const View image = part(y, i, components);
    Array preimage(image.size() + 1, 0.0);
    add_offset(1, image, index, preimage);
    // With a negative index the first term has no preimage, and counts as it is.
    height = std::max(height, basis.height(preimage) + (index < 0 ? std::abs(image[0]) : 0));
  }
  return height;
}

IntervalKernel::Nodes::Nodes(const IntervalBasis& basis, const quadrature::Jacobi& family,
                             std::size_t count)
    : table(count * count) {
  const quadrature::Jacobi::Rule rule = family.gauss(count);
  sites = basis.sites(basis.points_at(rule.nodes));
  const std::vector<double> values = family.table(rule.nodes, count);
  for (std::size_t j = 0; j < count; ++j) {
    const auto weight = static_cast<double>(rule.weights[j]);
    for (std::size_t k = j * count; k < (j + 1) * count; ++k) table[k] = weight * values[k];
  }
}

Array IntervalKernel::Nodes::weighted_values(View series, std::size_t components) const {
  const std::size_t count = sites.theta.size();
  Array values(components * count, 0.0);
  for (std::size_t i = 0; i < components; ++i) {
    Array cut(count, 0.0);
    add_offset(1, part(series, i, components), 0, cut);
    linear::add_product(table, cut, part(values, i, components));
  }
  return values;
}

void IntervalKernel::Nodes::add_moments(View values, std::size_t components, Slice series) const {
  for (std::size_t i = 0; i < components; ++i) {
    Array moments(sites.theta.size(), 0.0);
    linear::add_adjoint_product(table, part(values, i, components), moments);
    add_offset(1, moments, 0, part(series, i, components));
  }
}

IntervalKernel::Gauss::Gauss(const KernelTerms& terms, const IntervalBasis& basis,
                             std::size_t count, std::size_t m)
    : components(count),
      sources(basis, basis.family(), m),
      targets(basis, IntervalShift(basis.family()).images, m - IntervalShift(basis.family()).index),
      matrix(terms, basis, components, targets.sites, sources.sites) {}

void IntervalKernel::Gauss::add_product(View u, Slice image, TermChoice choice) const {
  targets.add_moments(matrix.product(sources.weighted_values(u, components), choice), components,
                      image);
}

IntervalKernel::IntervalKernel(const KernelTerms& terms, const IntervalBasis& basis,
                               std::size_t components, std::size_t m)
    : KernelRule(terms, basis, m),
      interval_(basis),
      rule_(terms, basis, components, m),
      finer_(terms, basis, components, 2 * m) {}

void IntervalKernel::add_adjoint_product(View y, Slice image) const {
  const Array values =
      rule_.matrix.adjoint_product(rule_.targets.weighted_values(y, rule_.components));
  rule_.sources.add_moments(values, rule_.components, image);
}

double IntervalKernel::error(View u, TermChoice choice) const {
  Array difference(rule_.components * (2 * nodes() + 1), 0.0);
  rule_.add_product(u, difference, choice);
  multiply(difference, -1);
  finer_.add_product(u, difference, choice);
  // Twice the difference covers any error that halves as the nodes double, and the rest is for
  // rounding, which the two rules share in part.
  return 3 * preimage_height(interval_, difference, rule_.components) +
         two_pi * finer_.matrix.error() * sum_of_moduli(u);
}

}  // namespace csie::nystrom::periodic
