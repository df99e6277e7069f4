#include "nystrom/periodic/closed_equation.hpp"

#include <fmt/core.h>

#include <bit>

#include "core/limits.hpp"
#include "core/numbers.hpp"
#include "fourier/decay.hpp"
#include "fourier/fft.hpp"
#include "fourier/four_step.hpp"
#include "nystrom/periodic/closed_discretisation.hpp"
#include "nystrom/periodic/closed_kernel.hpp"

namespace csie::nystrom::periodic {
namespace {

/// Values of c⁻¹ and d⁻¹ that are spent on finding their bandwidth.
constexpr std::size_t most_inverse_samples = std::size_t{1} << 17U;

std::string symbol_name(Form form, std::size_t side, std::size_t components) {
  const std::string name = form == Form::riemann ? "G"
                                                 : fmt::format("a {} {}", side == 0 ? '+' : '-',
                                                               form == Form::hilbert ? "i b" : "b");
  return components == 1 ? name : "det(" + name + ")";
}

class ClosedEquation final : public Equation {
 public:
  ClosedEquation(const problem::Reduced& reduced, const Options& options)
      : basis_(closed_basis(reduced, options)),
        symbol_(reduced, *basis_, options),
        dominant_(symbol_.sizes()),
        mean_share_(reduced.form == Form::hilbert ? 0.5 : 1),
        kernels_(
            closed_kernel_terms(reduced, *basis_, dominant_.row_scales, dominant_.column_scales)) {
    if (const curve::SmoothCurve* curve = basis_->curve()) {
      if (curve->error() * dominant_.norm > std::max(dominant_.error, 64 * epsilon)) {
        dominant_.complaint = "the curve is known to too few digits for its finest features";
      }
      dominant_.error += curve->error() * dominant_.norm;
    }
    follow_symbol(reduced);
    if (dominant_.degeneracy.empty()) measure_inverses();
  }

  [[nodiscard]] std::shared_ptr<const Basis> basis() const override { return basis_; }
  [[nodiscard]] const DominantPart& dominant() const override { return dominant_; }
  [[nodiscard]] Range range() const override { return {32, std::size_t{1} << 17U, limits::points}; }

  [[nodiscard]] std::vector<std::array<linear::Dense, 2>> symbol_at(
      std::span<const double> points) const override {
    const Sides sides{symbol_.at(points, 1, 1), symbol_.at(points, 1, -1)};
    const std::size_t size = sides[0].size();
    std::vector<std::array<linear::Dense, 2>> matrices;
    for (std::size_t j = 0; j < points.size(); ++j) {
      for (linear::Dense& matrix :
           matrices.emplace_back(std::array{sides[0].at(j), sides[1].at(j)})) {
        for (std::size_t k = 0; k < size * size; ++k) {
          matrix.entries[k] /= dominant_.row_scales[k / size] * dominant_.column_scales[k % size];
        }
      }
    }
    return matrices;
  }

  [[nodiscard]] std::shared_ptr<const KernelRule> sample_kernel(std::size_t m, Rule rule,
                                                                double accuracy) const override {
    if (kernels_.empty()) return nullptr;
    if (m > linear::SampledMatrix::most_whole_rows) m = std::bit_floor(m);
    return std::make_shared<ClosedKernel>(kernels_, *basis_, dominant_.row_scales.size(), m, rule,
                                          accuracy);
  }

  /// The smooth part lies in the range of B A - I, and the trial space stops short of the edge.
  [[nodiscard]] std::size_t nodes_for(double level, std::size_t m) const override {
    const std::size_t degree = symbol_.bandwidth(level);
    return fourier::fast_length(m + 2 * (reach(level) + 2 * degree + std::abs(dominant_.index)) +
                                8);
  }

  [[nodiscard]] std::shared_ptr<const DiscreteOperator> discretise(
      std::size_t n, std::shared_ptr<const KernelRule> kernel) const override {
    return std::make_shared<ClosedDiscretisation>(symbol_, inverse_resolved_ ? reach(0) : n,
                                                  mean_share_, n, std::move(kernel));
  }

 private:
  void follow_symbol(const problem::Reduced& reduced) {
    dominant_.inverse_norm = 0;
    for (std::size_t side = 0; side < 2; ++side) {
      const fourier::Winding winding = symbol_.winding(1, side == 0 ? 1 : -1);
      if (winding.vanishes) {
        dominant_.index = 0;
        dominant_.trouble = winding.nearest;
        dominant_.degeneracy =
            fmt::format("{} vanishes at {}", symbol_name(reduced.form, side, reduced.components),
                        basis_->name(winding.nearest));
        return;
      }
      dominant_.index += side == 0 ? -winding.turns : winding.turns;
      dominant_.inverse_norm = std::max(dominant_.inverse_norm, 1 / winding.least);
    }
  }

  /// The sizes of the modes of c⁻¹ and d⁻¹, on a grid that resolves them if one is affordable.
  void measure_inverses() {
    const std::size_t components = dominant_.row_scales.size();
    const std::size_t most =
        std::max<std::size_t>(most_inverse_samples / components / components, 512);
    const std::size_t degree = symbol_.bandwidth(0);
    const double noise = 4 * epsilon * dominant_.norm * dominant_.inverse_norm;
    for (std::size_t n = std::min(std::bit_ceil(8 * degree + 64), std::bit_floor(most));
         !inverse_resolved_ && n <= most; n *= 2) {
      inverse_sizes_.assign(n / 2, 0.0);
      for (const MatrixValues& side : symbol_.on_grid(n, std::min(degree, n / 4))) {
        const MatrixValues inverse = side.inverse();
        for (Array entry : inverse.entries()) {
          if (entry.empty()) continue;
          fourier::analyse(entry, entry);
          const Buffer<double> sizes = fourier::sizes_by_degree(entry, 1 / dominant_.inverse_norm);
          std::transform(sizes.begin(), sizes.end(), inverse_sizes_.begin(), inverse_sizes_.begin(),
                         [](double x, double y) { return std::max(x, y); });
        }
      }
      inverse_noise_ = 4 * fourier::sum_of_sizes(inverse_sizes_, 3 * n / 8, n / 2);
      inverse_resolved_ = inverse_noise_ <= noise * std::sqrt(n);
    }
  }

  [[nodiscard]] std::size_t reach(double level) const {
    return fourier::bandwidth(inverse_sizes_,
                              std::max(level, inverse_resolved_ ? inverse_noise_ + epsilon : 0));
  }

  std::shared_ptr<const ClosedBasis> basis_;
  Symbol symbol_;
  DominantPart dominant_;
  double mean_share_;
  KernelTerms kernels_;
  std::vector<double> inverse_sizes_;
  double inverse_noise_ = 0;
  bool inverse_resolved_ = false;
};

}  // namespace

std::shared_ptr<const ClosedBasis> closed_basis(const problem::Reduced& reduced,
                                                const Options& options) {
  const auto* given = std::get_if<Curve>(&reduced.contour);
  return std::make_shared<ClosedBasis>(
      given == nullptr ? nullptr : std::make_shared<curve::SmoothCurve>(given->z, options),
      reduced.form == Form::hilbert);
}

KernelTerms closed_kernel_terms(const problem::Reduced& reduced, const ClosedBasis& basis,
                                std::span<const double> row_scales,
                                std::span<const double> column_scales) {
  const auto scale = [&](problem::Place place) {
    return row_scales[place.row] * column_scales[place.column];
  };
  KernelTerms terms;
  for (const problem::Term<Kernel>& given : reduced.kernels) {
    KernelTerm& term = terms.emplace_back(KernelTerm{
        given.value, given.key, basis.measure(), {}, find_narrow_features(given.value, basis)});
    for (const problem::Place place : given.places) term.uses.push_back({place, scale(place)});
  }
  if (basis.curve() == nullptr) return terms;
  KernelTerm bend{basis.curve()->correction(), "the curve", 1.0, {}};
  for (const problem::Coefficient& coefficient : reduced.coefficients) {
    for (const problem::Place place : coefficient.places) {
      if (coefficient.in_b == 0.0) continue;
      bend.uses.push_back({place, problem::sum_of_products(
                                      {{coefficient.in_b * scale(place), coefficient.value}})});
    }
  }
  if (!bend.uses.empty()) terms.push_back(std::move(bend));
  return terms;
}

std::shared_ptr<const Equation> make_closed_equation(const problem::Reduced& reduced,
                                                     const Options& options) {
  return std::make_shared<ClosedEquation>(reduced, options);
}

}  // namespace csie::nystrom::periodic
