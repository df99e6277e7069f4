#include "nystrom/periodic/interval_equation.hpp"

#include <fmt/core.h>

#include "core/numbers.hpp"
#include "nystrom/periodic/interval_discretisation.hpp"
#include "nystrom/periodic/symbol.hpp"

namespace csie::nystrom::periodic {
namespace {

/// The samples of all the kernel's entries may take this much, with those of the finer rule.
constexpr double kernel_bytes = 768e6;
constexpr std::size_t most_kernel_nodes = 1024;
/// Beyond this the exponents are within 1e-8 of a whole number, and their rounding shows.
constexpr double largest_ratio = 3e7;

/// The real λ with a = λ b.
double ratio_of(const Symbol& symbol, bool constant) {
  std::vector<double> angles(constant ? 1 : 512);
  for (std::size_t j = 0; j < angles.size(); ++j) angles[j] = pi * (j + 3.0 / 7) / angles.size();
  const MatrixValues a = symbol.at(angles, 1, 0);
  const MatrixValues b = symbol.at(angles, 0, 1);
  double ratio = 0;
  double largest_b = 0;
  for (std::size_t k = 0; k < b.entries().size(); ++k) {
    for (std::size_t j = 0; j < b.entries()[k].size(); ++j) {
      if (std::abs(b.entries()[k][j]) <= largest_b) continue;
      largest_b = std::abs(b.entries()[k][j]);
      ratio = a.entries()[k].empty() ? 0 : (a.entries()[k][j] / b.entries()[k][j]).real();
    }
  }
  if (largest_b == 0 || std::abs(ratio) > largest_ratio) {
    throw InputError("b",
                     "on an interval a/b must be a real constant, so b cannot be 0 or "
                     "negligible beside a");
  }
  const MatrixValues rest = symbol.at(angles, 1, -ratio);
  for (const Array& entry : rest.entries()) {
    if (largest_modulus(entry) <= 32 * epsilon * symbol.sizes().norm) continue;
    throw InputError("a", rest.size() == 1
                              ? "on an interval a/b must be a real constant, since it fixes the "
                                "exponents at the ends"
                              : "on an interval a/b must be a real constant: a must be b times one "
                                "real number, which fixes the exponents at the ends");
  }
  return ratio;
}

/// Rounded so that α + β is exactly a whole number.
quadrature::Jacobi family_for(double ratio, const Interval& interval) {
  const double at_hi = 1 - (1 - std::atan2(1, -ratio) / pi);
  return {interval.ends[1] == End::bounded ? at_hi : at_hi - 1,
          interval.ends[0] == End::bounded ? 1 - at_hi : -at_hi};
}

/// The entries of b⁻¹, row after row. The system is balanced by the symbol's scales to invert it.
std::vector<Function> inverse_of_b(const problem::Reduced& reduced, const DominantPart& scales) {
  const std::size_t size = reduced.components;
  std::vector<problem::Coefficient> terms = reduced.coefficients;
  std::erase_if(terms, [](const problem::Coefficient& term) { return term.in_b == 0.0; });
  const auto inverse = [terms, size, scales](const Points& at) {
    MatrixValues b(size, at.size());
    Array values(at.size());
    for (const problem::Coefficient& term : terms) {
      term.value(at, values);
      for (const problem::Place place : term.places) {
        add_multiple(scales.row_scales[place.row] * scales.column_scales[place.column], values,
                     b[place]);
      }
    }
    return b.inverse();
  };
  const bool constant = std::all_of(
      terms.begin(), terms.end(),
      [](const problem::Coefficient& term) { return term.value.constant().has_value(); });
  const Sites anywhere{Array(1, 0.0), {0.0}};
  MatrixValues fixed = constant ? inverse(anywhere) : MatrixValues();
  const auto shared = std::make_shared<decltype(inverse)>(inverse);
  std::vector<Function> entries;
  for (std::size_t k = 0; k < size * size; ++k) {
    const problem::Place place{k / size, k % size};
    const double scale = scales.column_scales[place.row] * scales.row_scales[place.column];
    const Function::Routine routine = [shared, place, scale](const Points& at, Slice values) {
      std::fill(values.begin(), values.end(), 0.0);
      add_multiple(scale, (*shared)(at)[place], values);
    };
    entries.push_back(constant ? Function(scale * fixed[place][0])
                               : Function(routine, Threads::calling));
  }
  return entries;
}

class IntervalEquation final : public Equation {
 public:
  IntervalEquation(const problem::Reduced& reduced, const Options& options)
      : components_(reduced.components) {
    const auto& interval = std::get<Interval>(reduced.contour);
    const IntervalBasis plain(interval.lo, interval.hi, {0, 0});
    Options limited = options;
    limited.max_nodes = 2 * IntervalBasis::most_terms;
    const Symbol symbol(reduced, plain, limited);
    const double ratio = ratio_of(symbol, symbol.bandwidth(0) == 0);
    basis_ = std::make_shared<IntervalBasis>(interval.lo, interval.hi, family_for(ratio, interval));
    const IntervalShift shift(basis_->family());
    const double gain = std::abs(shift.gain);
    // The rounding of an exponent near a whole number shows in the gain.
    dominant_ = {
        .index = shift.index * static_cast<int>(components_),
        .norm = gain,
        .inverse_norm = 1 / gain,
        .error = epsilon * gain * gain,
        .complaint = gain > 100 ? "a/b is so large that the exponents' rounding shows" : "",
        .row_scales = std::vector<double>(components_, 1),
        .column_scales = std::vector<double>(components_, 1)};
    if (const fourier::Winding winding = symbol.winding(0, 1); winding.vanishes) {
      dominant_.index = 0;
      dominant_.trouble = basis_->point_at(winding.nearest);
      dominant_.degeneracy = fmt::format("{} vanishes at {}", components_ == 1 ? "b" : "det(b)",
                                         basis_->name(*dominant_.trouble));
      return;
    }
    over_b_ = inverse_of_b(reduced, symbol.sizes());
    if (!symbol.sizes().complaint.empty()) suffix_ = "/b";
    for (const problem::Term<Kernel>& given : reduced.kernels) kernels_.push_back(divided(given));
  }

  [[nodiscard]] std::shared_ptr<const Basis> basis() const override { return basis_; }
  [[nodiscard]] const DominantPart& dominant() const override { return dominant_; }
  [[nodiscard]] Range range() const override {
    return {16, most_kernel_nodes, 2 * IntervalBasis::most_terms};
  }

  [[nodiscard]] std::vector<problem::Term<Function>> prepare(
      std::vector<problem::Term<Function>> f) const override {
    std::vector<problem::Term<Function>> quotients;
    for (std::size_t i = 0; i < components_; ++i) {
      std::vector<std::array<Function, 2>> products;
      for (std::size_t j = 0; j < components_; ++j) {
        products.push_back({over_b_[i * components_ + j], f[j].value});
      }
      quotients.push_back({problem::sum_of_products(std::move(products)), f[i].key + suffix_, {}});
    }
    return quotients;
  }

  [[nodiscard]] std::shared_ptr<const KernelRule> sample_kernel(
      std::size_t m, Rule /*rule*/, double /*accuracy*/) const override {
    if (kernels_.empty()) return nullptr;
    if (5.0 * m * m * sizeof(Complex) * (kernels_.size() + 2) > kernel_bytes) {
      throw std::bad_alloc();
    }
    return std::make_shared<IntervalKernel>(kernels_, *basis_, components_, m);
  }

  [[nodiscard]] std::size_t nodes_for(double /*level*/, std::size_t m) const override {
    return std::max<std::size_t>(m, 4);
  }

  [[nodiscard]] std::shared_ptr<const DiscreteOperator> discretise(
      std::size_t n, std::shared_ptr<const KernelRule> kernel) const override {
    return std::make_shared<IntervalDiscretisation>(*basis_, components_, n, std::move(kernel));
  }

 private:
  [[nodiscard]] KernelTerm divided(const problem::Term<Kernel>& given) const {
    KernelTerm term{given.value,
                    given.key,
                    basis_->half_length(),
                    {},
                    find_narrow_features(given.value, *basis_)};
    for (const problem::Place place : given.places) {
      for (std::size_t row = 0; row < components_; ++row) {
        const Function& factor = over_b_[row * components_ + place.row];
        if (factor.constant() != Complex(0)) term.uses.push_back({{row, place.column}, factor});
      }
    }
    return term;
  }

  std::size_t components_;
  std::shared_ptr<const IntervalBasis> basis_;
  DominantPart dominant_;
  std::vector<Function> over_b_;
  std::string suffix_;  ///< for messages on f, when b is not smooth either
  KernelTerms kernels_;
};

}  // namespace

std::shared_ptr<const Equation> make_interval_equation(const problem::Reduced& reduced,
                                                       const Options& options) {
  return std::make_shared<IntervalEquation>(reduced, options);
}

}  // namespace csie::nystrom::periodic
