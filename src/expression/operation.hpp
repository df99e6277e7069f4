// The operations of which formulas are made, and what each means at one point.
//
// Real arguments give the real function's value wherever it has one. On a branch cut along the real
// axis, a function takes its limit from above, whatever the sign of the zero: sqrt(-4) = 2i.
#pragma once

#include <cmath>
#include <complex>
#include <cstdint>

namespace csie::expression {

/// The precision of constants, and of entries that double precision cannot serve.
using Wide = std::complex<long double>;

enum class Op : std::uint8_t {
  // No operands.
  t,
  theta,
  s,
  sigma,
  constant,
  // One.
  re,
  im,
  conj,
  abs,
  sqrt,
  exp,
  log,
  sin,
  cos,
  tan,
  sinh,
  cosh,
  tanh,
  asin,
  acos,
  atan,
  asinh,
  acosh,
  atanh,
  // Two.
  add,
  subtract,
  multiply,
  divide,
  power,
  equal,
  // Two, which must be real: the result is NaN otherwise.
  atan2,
  less,
  less_equal,
  // Three: b where a is not 0, else c.
  select,
};

constexpr std::size_t arity(Op op) {
  if (op <= Op::constant) return 0;
  if (op < Op::add) return 1;
  return op < Op::select ? 2 : 3;
}

constexpr bool needs_real_operands(Op op) { return op >= Op::atan2 && op < Op::select; }

/// Whether an imaginary part is no more than rounding, as that of t + 1/t is. The absolute term
/// serves where the real part passes through 0.
inline bool is_nearly_real(Wide z) {
  constexpr long double relative_noise = 1e-9L;
  constexpr long double absolute_noise = 1e-13L;
  return std::abs(z.imag()) <= relative_noise * std::abs(z.real()) + absolute_noise;
}

inline bool is_finite(Wide z) { return std::isfinite(z.real()) && std::isfinite(z.imag()); }

/// Calls use(function) with the standard library's function for an op from abs to atanh.
template <class Use>
auto with_elementary(Op op, const Use& use) {
  switch (op) {
    case Op::abs:
      return use([](auto x) { return std::abs(x); });
    case Op::sqrt:
      return use([](auto x) { return std::sqrt(x); });
    case Op::exp:
      return use([](auto x) { return std::exp(x); });
    case Op::log:
      return use([](auto x) { return std::log(x); });
    case Op::sin:
      return use([](auto x) { return std::sin(x); });
    case Op::cos:
      return use([](auto x) { return std::cos(x); });
    case Op::tan:
      return use([](auto x) { return std::tan(x); });
    case Op::sinh:
      return use([](auto x) { return std::sinh(x); });
    case Op::cosh:
      return use([](auto x) { return std::cosh(x); });
    case Op::tanh:
      return use([](auto x) { return std::tanh(x); });
    case Op::asin:
      return use([](auto x) { return std::asin(x); });
    case Op::acos:
      return use([](auto x) { return std::acos(x); });
    case Op::atan:
      return use([](auto x) { return std::atan(x); });
    case Op::asinh:
      return use([](auto x) { return std::asinh(x); });
    case Op::acosh:
      return use([](auto x) { return std::acosh(x); });
    default:
      return use([](auto x) { return std::atanh(x); });
  }
}

/// The plain formula, against which the block routines are tested.
Wide apply(Op op, Wide a, Wide b = {}, Wide c = {});

}  // namespace csie::expression
