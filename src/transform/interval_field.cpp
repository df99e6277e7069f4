// The integrals q_m = ∫ w p_m/(x - ζ) dx obey the recurrence of the p_m, and shrink like ρ^-m while
// those grow like ρ^m. So the recurrence runs forward only where ρ is near 1, and otherwise
// backward.
#include "transform/interval_field.hpp"

#include <fmt/core.h>

#include "core/numbers.hpp"

namespace csie::interval {
namespace {

using Real = long double;
using Wide = std::complex<Real>;
using quadrature::Jacobi;

/// q_0/p_0 = π (W - its polynomial part)/sin πα, where W = (ζ - 1)^α (ζ + 1)^β.
Wide weight_integral(const Jacobi& family, Wide past_hi, Wide past_lo) {
  const Real alpha = family.alpha();
  const Real beta = family.beta();
  const long degree = std::lround(alpha + beta);
  Wide polynomial = degree == 0 ? 1 : 0;
  if (degree == 1) polynomial = past_hi + (1 + beta - alpha);
  const Wide w = std::exp(alpha * std::log(past_hi) + beta * std::log(past_lo));
  const Real wide_pi = std::numbers::pi_v<Real>;
  return wide_pi / std::sin(wide_pi * alpha) * (w - polynomial);
}

Wide sum_forward(const Jacobi& family, View u, Wide past_hi, Wide past_lo) {
  Wide q = weight_integral(family, past_hi, past_lo) / std::sqrt(family.mass());
  Wide carried =
      -std::sqrt(family.mass());  // b(m) q_{m-1}, or at m = 0 minus the integral of w p_0
  Wide sum = 0;
  Jacobi::Step here = family.step(0);
  for (std::size_t m = 0; m < u.size(); ++m) {
    sum += Wide(u[m]) * q;
    const Jacobi::Step next = family.step(m + 1);
    carried = next.b * std::exchange(q, ((past_hi + (1 - here.a)) * q - carried) / next.b);
    here = next;
  }
  return sum;
}

/// The continued fraction for q_m/q_{m-1}, started far enough out for its error to die away.
Wide sum_backward(const Jacobi& family, View u, Wide zeta, std::size_t start) {
  Wide scaled_ratio = 0;  // b(m) q_m/q_{m-1}
  Wide sum = 0;
  for (std::size_t m = start; m > 0; --m) {
    const Jacobi::Step step = family.step(m);
    const Wide ratio = step.b / (zeta - step.a - scaled_ratio);
    if (m < u.size()) sum = (sum + Wide(u[m])) * ratio;
    scaled_ratio = step.b * ratio;
  }
  return (sum + Wide(u[0])) * std::sqrt(family.mass()) / (family.step(0).a + scaled_ratio - zeta);
}

}  // namespace

Complex field_of_series(const Jacobi& family, double lo, double hi, View u, Complex z) {
  if (z.imag() == 0 && z.real() >= lo && z.real() <= hi) {
    throw InputError("field",
                     fmt::format("the point {} lies on the contour, where the field jumps; "
                                 "move it to one side, as in {} + 1e-12i",
                                 z.real(), z.real()));
  }
  const Real half = (static_cast<Real>(hi) - lo) / 2;
  const Wide past_hi = (Wide(z) - static_cast<Real>(hi)) / half;
  const Wide past_lo = (Wide(z) - static_cast<Real>(lo)) / half;
  const Wide zeta = past_hi + 1.0L;
  const Real log_rho = std::abs(std::log(std::abs(zeta + std::sqrt(past_hi) * std::sqrt(past_lo))));
  // Forward, rounding grows by ρ^2m = e^4 at most. Backward, the start's error falls to e^-46.
  const Wide sum = log_rho * u.size() <= 2
                       ? sum_forward(family, u, past_hi, past_lo)
                       : sum_backward(family, u, zeta, u.size() + std::lround(23 / log_rho) + 2);
  return Complex(sum) / Complex(0, two_pi);
}

}  // namespace csie::interval
