#include "nystrom/periodic/kernel_rule.hpp"

#include <fmt/core.h>

#include "core/numbers.hpp"

namespace csie::nystrom::periodic {
namespace {

/// The p for which k grows like distance^-p, with 0 for a logarithm. A formula that is 0/0 also
/// grows as the distance shrinks, but as noise, by no steady power.
std::optional<double> power_of_growth(const Kernel& k, const Basis& basis, double target,
                                      double distance) {
  constexpr std::size_t count = 7;
  constexpr double ratio = 3;
  std::vector<double> sources(count);
  for (std::size_t j = 0; j < count; ++j) sources[j] = target + distance / std::pow(ratio, j);
  Array values(count);
  k(basis.sites(std::span(&target, 1)), basis.sites(sources), values);
  const auto growth = [&](std::size_t j) {
    return (values[j + 2] - values[j + 1]) / (values[j + 1] - values[j]);
  };
  bool steady = true;
  for (std::size_t j = 1; j + 2 < count; ++j) {
    steady = steady && std::abs(growth(j) / growth(0) - 1.0) < 0.01;
  }
  return steady ? std::optional(std::log(std::abs(growth(0))) / std::log(ratio)) : std::nullopt;
}

}  // namespace

void sample_term(const KernelTerm& term, const Basis& basis, const Sites& targets,
                 const Sites& sources, Slice values) {
  term.k(targets, sources, values);
  if (std::isfinite(largest_modulus(values))) return;
  const std::size_t bad =
      std::find_if_not(values.begin(), values.end(), is_finite) - values.begin();
  const std::size_t width = sources.theta.size();
  throw InputError(term.key, fmt::format("the value for the target at {} and the source at {} is "
                                         "not a finite number",
                                         basis.name(targets.theta.at(bad / width)),
                                         basis.name(sources.theta.at(bad % width))));
}

KernelMatrix::KernelMatrix(const KernelTerms& terms, const Basis& basis, std::size_t components,
                           const Sites& targets, const Sites& sources, const Sampler& sampler)
    : components_(components), targets_(targets.theta.size()), sources_(sources.theta.size()) {
  std::vector<double> row_errors(components, 0.0);
  for (const KernelTerm& term : terms) {
    Array source_factor = sources.values(term.source_factor);
    std::vector<std::pair<problem::Place, Array>> uses;
    double scale = 0;
    for (const KernelTerm::Use& use : term.uses) {
      uses.emplace_back(use.place, targets.values(use.factor));
      scale = std::max(scale, largest_modulus(uses.back().second));
    }
    scale *= largest_modulus(source_factor);
    Array whole(sampler ? 0 : targets_ * sources_);
    if (!sampler) sample_term(term, basis, targets, sources, whole);
    blocks_.push_back({sampler ? sampler(term, scale) : linear::SampledMatrix(std::move(whole)),
                       std::move(source_factor), std::move(uses)});
    const double error = scale * (blocks_.back().matrix.error() + term.narrow.unseen(targets_));
    for (const KernelTerm::Use& use : term.uses) {
      error_ = std::max(error_, row_errors[use.place.row] += error);
    }
  }
}

Array KernelMatrix::product(View at_sources, TermChoice choice) const {
  Array sum(components_ * targets_, 0.0);
  for (std::size_t which = 0; which < blocks_.size(); ++which) {
    if (choice.value_or(which) != which) continue;
    const Block& block = blocks_[which];
    std::vector<Array> images(components_);
    for (const auto& [place, factor] : block.uses) {
      Array& image = images[place.column];
      if (image.empty()) {
        Array weighted(sources_, 0.0);
        add_products(block.source_factor, part(at_sources, place.column, components_), weighted);
        image.assign(targets_, 0.0);
        block.matrix.add_product(weighted, image);
      }
      add_products(factor, image, part(sum, place.row, components_));
    }
  }
  return sum;
}

Array KernelMatrix::adjoint_product(View at_targets) const {
  Array sum(components_ * sources_, 0.0);
  for (const Block& block : blocks_) {
    for (const auto& [place, factor] : block.uses) {
      Array weighted(targets_, 0.0);
      add_conjugate_products(factor, part(at_targets, place.row, components_), weighted);
      Array image(sources_, 0.0);
      block.matrix.add_adjoint_product(weighted, image);
      add_conjugate_products(block.source_factor, image, part(sum, place.column, components_));
    }
  }
  return sum;
}

std::string KernelRule::culprit(View u) const {
  std::size_t worst = 0;
  double largest = 0;
  for (std::size_t which = 0; which < terms_.size() && terms_.size() > 1; ++which) {
    const double size = error(u, which);
    if (size > largest) worst = which;
    largest = std::max(largest, size);
  }
  return terms_[worst].key;
}

bool KernelRule::is_unbounded_on_diagonal() const {
  bool unbounded = false;
  const std::vector<double> targets = basis_.survey(3);
  const double distance = 1e-7 * (targets.back() - targets.front());
  for (const KernelTerm& term : terms_) {
    for (const double target : targets) {
      const double power = power_of_growth(term.k, basis_, target, distance).value_or(-1);
      unbounded = unbounded || power > -0.05;
      if (power < 0.9) continue;
      throw InputError(term.key,
                       "it has a singularity on the diagonal s = t; a term in 1/(s - t) "
                       "belongs in b, and only the smooth remainder in k");
    }
  }
  return unbounded;
}

}  // namespace csie::nystrom::periodic
