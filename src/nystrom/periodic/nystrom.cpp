// The paper's rule, as a matrix. At the target θ_i it is
//   (H u)(θ_i) ≈ Σ_k weight_k (u(θ_i + offset_k) - u(θ_i)),
// and u(θ_i + offset) = Σ_j u_j L(θ_i + offset - θ_j) for the trigonometric cardinal function L.
// The entry depends on i - j only, and this circulant matrix multiplies the mode m by i sign m. So
// the FFT applies the same matrix, and the solver uses it in that form. Then S = mean - iH.
#include <fmt/core.h>

#include <csie/nystrom.hpp>

#include "core/numbers.hpp"
#include "core/options.hpp"
#include "fourier/fft.hpp"
#include "fourier/series.hpp"
#include "nystrom/periodic/closed_equation.hpp"
#include "quadrature/prescribed.hpp"

namespace csie {

namespace periodic = nystrom::periodic;

struct detail::NystromData {
  problem::Reduced equation;
  List<Function> given_right_side;
  std::shared_ptr<const periodic::ClosedBasis> basis;
  std::size_t n = 0;
  Rule rule{};
  periodic::Sites targets;
  periodic::MatrixValues a;
  periodic::MatrixValues b;
  /// The sources of every target's rule: the targets shifted by each of these.
  std::vector<double> shifts;
  std::vector<periodic::KernelMatrix> kernels;
};

namespace {

using detail::NystromData;

/// A dense matrix, or a kernel's samples, may have this many entries.
constexpr double most_dense_entries = 0x1p27;

void refuse_if_too_large(double entries, std::size_t n) {
  if (entries <= most_dense_entries) return;
  throw InputError("nodes", fmt::format("{} nodes need a dense matrix of more than 2 GB", n));
}

/// L(offset + 2πj/n) for every j.
Array cardinal_values(std::size_t n, double offset) {
  Array values(n, 1.0 / n);
  fourier::rotate(values, offset);
  fourier::synthesise(values, values);
  return values;
}

/// The first column of the singular operator's circulant matrix, from the rule's weights.
Array singular_column(const NystromData& data) {
  const std::size_t n = data.n;
  const quadrature::PrescribedRule rule = quadrature::prescribed_rule(n, data.rule);
  Array column(n, 0.0);
  for (std::size_t k = 0; k < rule.offsets.size(); ++k) {
    add_multiple(rule.weights[k], cardinal_values(n, rule.offsets[k]), column);
    column[0] -= rule.weights[k];
  }
  const double mean = data.equation.form == Form::hilbert ? 0 : 1.0 / n;
  for (Complex& entry : column) entry = mean - imaginary_unit * entry;
  return column;
}

/// y += K u by the rule, with u moved to the sources by trigonometric interpolation.
void add_kernel_image(const NystromData& data, View u, Slice y) {
  const std::size_t components = data.equation.components;
  for (std::size_t which = 0; which < data.kernels.size(); ++which) {
    Array moved(u.begin(), u.end());
    periodic::transform_parts(fourier::analyse, moved, components);
    for (std::size_t i = 0; i < components; ++i) {
      fourier::rotate(part(moved, i, components), data.shifts[which]);
    }
    periodic::transform_parts(fourier::synthesise, moved, components);
    add_multiple(two_pi / (data.n * data.kernels.size()), data.kernels[which].product(moved), y);
  }
}

std::vector<Complex> image_of(const NystromData& data, View u, View singular_image) {
  std::vector<Complex> y(u.size());
  data.a.add_product(u, y);
  data.b.add_product(singular_image, y);
  add_kernel_image(data, u, y);
  return y;
}

periodic::Sites shifted_grid(const NystromData& data, double shift) {
  std::vector<double> angles(data.n);
  fourier::grid_angles(data.n, shift, 0, angles);
  return data.basis->sites(angles);
}

Array finite_values(const problem::Term<Function>& term, const NystromData& data) {
  Array values = data.targets.values(term.value);
  const auto bad = std::find_if_not(values.begin(), values.end(), is_finite);
  if (bad == values.end()) return values;
  throw InputError(term.key,
                   fmt::format("the value at {} is not a finite number",
                               data.basis->name(data.targets.theta[bad - values.begin()])));
}

}  // namespace

Nystrom::Nystrom(const Problem& problem, std::size_t n, Rule rule) {
  validate({.nodes = n});
  auto data = std::make_shared<NystromData>();
  data->equation = problem::reduce(problem);
  if (problem.form == Form::interval) throw InputError("form", "Nystrom is for closed contours");
  data->given_right_side = problem.form == Form::riemann ? problem.g : problem.f;
  data->basis = periodic::closed_basis(data->equation, {});
  data->n = n;
  data->rule = rule;
  data->targets = shifted_grid(*data, 0);
  const std::size_t components = data->equation.components;
  data->a = data->b = periodic::MatrixValues(components, n);
  for (const problem::Coefficient& term : data->equation.coefficients) {
    const Array values = finite_values(term, *data);
    for (const problem::Place place : term.places) {
      add_multiple(term.in_a, values, data->a[place]);
      add_multiple(term.in_b, values, data->b[place]);
    }
  }
  const std::vector<double> ones(components, 1);
  const periodic::KernelTerms terms = closed_kernel_terms(data->equation, *data->basis, ones, ones);
  refuse_if_too_large(2.0 * n * n * terms.size(), n);
  if (rule != Rule::anti_szego) data->shifts.push_back(pi / (4 * n));
  if (rule != Rule::szego) data->shifts.push_back(5 * pi / (4 * n));
  for (const double shift : data->shifts) {
    if (terms.empty()) break;
    data->kernels.emplace_back(terms, *data->basis, components, data->targets,
                               shifted_grid(*data, shift));
  }
  data_ = std::move(data);
}

std::size_t Nystrom::size() const { return data_->n * data_->equation.components; }

std::vector<double> Nystrom::angles() const { return data_->targets.theta; }

std::vector<Complex> Nystrom::right_side() const {
  std::vector<Complex> f;
  for (const auto& term : problem::right_side(data_->equation, data_->given_right_side)) {
    const Array values = finite_values(term, *data_);
    f.insert(f.end(), values.begin(), values.end());
  }
  return f;
}

std::vector<Complex> Nystrom::matrix() const {
  const std::size_t n = data_->n;
  refuse_if_too_large(static_cast<double>(size()) * size(), n);
  const Array circulant = singular_column(*data_);
  std::vector<Complex> entries(size() * size());
  for (std::size_t j = 0; j < size(); ++j) {
    Array unit(size(), 0.0);
    Array singular(size(), 0.0);
    unit[j] = 1;
    for (std::size_t i = 0; i < n; ++i) singular[j - j % n + (i + j) % n] = circulant[i];
    const std::vector<Complex> column = image_of(*data_, unit, singular);
    for (std::size_t i = 0; i < size(); ++i) entries[i * size() + j] = column[i];
  }
  return entries;
}

std::vector<Complex> Nystrom::apply(std::span<const Complex> u) const {
  if (u.size() != size()) {
    throw InputError("u", fmt::format("it has {} entries, not {}", u.size(), size()));
  }
  const std::size_t n = data_->n;
  Array singular(u.begin(), u.end());
  periodic::transform_parts(fourier::analyse, singular, data_->equation.components);
  for (std::size_t j = 0; j < size(); ++j) {
    if (fourier::mode_number(j % n, n) < 0) singular[j] = -singular[j];
    if (j % n == 0 && data_->equation.form == Form::hilbert) singular[j] = 0;
  }
  periodic::transform_parts(fourier::synthesise, singular, data_->equation.components);
  return image_of(*data_, u, singular);
}

}  // namespace csie
