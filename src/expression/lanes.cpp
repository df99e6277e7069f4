#include "expression/lanes.hpp"

#include <limits>

#include "core/simd.hpp"

namespace csie::expression {
namespace {

Outcome by_plain_formula(Op op, const Lane& a, const Lane& b, const Lane& c, Register out,
                         std::size_t count) {
  bool is_complex = false;
  for (std::size_t j = 0; j < count; ++j) {
    const Complex value(apply(op, a[j], b[j], c[j]));
    out.re[j] = value.real();
    out.im[j] = value.imag();
    is_complex |= value.imag() != 0;
  }
  return is_complex ? Outcome::complex : Outcome::real;
}

CSIE_VECTORISED bool split_parts(const double* __restrict pairs, double* __restrict re,
                                 double* __restrict im, std::size_t count) {
  std::int64_t is_complex = 0;
  for (std::size_t j = 0; j < count; ++j) {
    re[j] = pairs[2 * j];
    im[j] = pairs[2 * j + 1];
    is_complex |= static_cast<std::int64_t>(pairs[2 * j + 1] != 0);
  }
  return is_complex != 0;
}

template <class Value>
bool join_each(const Value& value, double* __restrict pairs, std::size_t count) {
  std::int64_t spoilt = 0;
  for (std::size_t j = 0; j < count; ++j) {
    const auto [re, im] = value(j);
    pairs[2 * j] = re;
    pairs[2 * j + 1] = im;
    spoilt |= static_cast<std::int64_t>(0 * re + 0 * im != 0);  // 0·x is NaN unless x is finite
  }
  return spoilt == 0;
}

CSIE_VECTORISED bool join_parts(const Lane& lane, double* pairs, std::size_t count) {
  const double* re = lane.re;
  const double* im = lane.im;
  if (lane.uniform) {
    const std::pair value(lane[0].real(), lane[0].imag());
    return join_each([=](std::size_t) { return value; }, pairs, count);
  }
  if (im == nullptr) {
    return join_each([=](std::size_t j) { return std::pair(re[j], 0.0); }, pairs, count);
  }
  return join_each([=](std::size_t j) { return std::pair(re[j], im[j]); }, pairs, count);
}

CSIE_VECTORISED void repeat_each(const double* __restrict from, std::size_t rows,
                                 std::size_t columns, double* __restrict to) {
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) to[i * columns + j] = from[i];
  }
}

CSIE_VECTORISED void repeat_all(const double* __restrict from, std::size_t rows,
                                std::size_t columns, double* __restrict to) {
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) to[i * columns + j] = from[j];
  }
}

}  // namespace

Lane apply(Op op, const Lane& a, const Lane& b, const Lane& c, Register out, std::size_t count) {
  Outcome outcome = Outcome::declined;
  if (op >= Op::add && op <= Op::divide) {
    outcome = arithmetic(op, a, b, out, count);
  } else if (arity(op) == 1 || op == Op::power || op == Op::atan2) {
    outcome = elementary(op, a, b, out, count);
  } else {
    outcome = logic(op, a, b, c, out, count);
  }
  if (outcome == Outcome::declined) outcome = by_plain_formula(op, a, b, c, out, count);
  return out.lane(outcome == Outcome::complex);
}

Outcome logic(Op op, const Lane& a, const Lane& b, const Lane& c, Register out, std::size_t count) {
  constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
  if (a.im != nullptr || (op != Op::select && b.im != nullptr)) return Outcome::declined;
  for (std::size_t j = 0; j < count; ++j) {
    const double x = a[j].real();
    if (op == Op::select) {
      const Complex chosen = x != 0 ? b[j] : c[j];
      out.re[j] = std::isnan(x) ? undefined : chosen.real();
      out.im[j] = chosen.imag();
    } else {
      const double y = b[j].real();
      const bool holds = (op != Op::equal && x < y) || (op != Op::less && x == y);
      out.re[j] = std::isunordered(x, y) ? undefined : static_cast<double>(holds);
    }
  }
  const bool is_complex = op == Op::select && (b.im != nullptr || c.im != nullptr);
  return is_complex ? Outcome::complex : Outcome::real;
}

// The standard lets an array of std::complex<double> be read as one of doubles.
Lane split(std::span<const Complex> values, Register out) {
  const auto* pairs = reinterpret_cast<const double*>(values.data());
  return out.lane(split_parts(pairs, out.re, out.im, values.size()));
}

bool interleave(const Lane& lane, std::span<Complex> values) {
  return join_parts(lane, reinterpret_cast<double*>(values.data()), values.size());
}

Lane spread_along_rows(const Lane& lane, std::size_t rows, std::size_t columns, Register out) {
  if (columns == 1) return lane;
  if (rows == 1) return {lane.re, lane.im, true};
  repeat_each(lane.re, rows, columns, out.re);
  if (lane.im != nullptr) repeat_each(lane.im, rows, columns, out.im);
  return out.lane(lane.im != nullptr);
}

Lane spread_down_columns(const Lane& lane, std::size_t rows, std::size_t columns, Register out) {
  if (rows == 1) return lane;
  if (columns == 1) return {lane.re, lane.im, true};
  repeat_all(lane.re, rows, columns, out.re);
  if (lane.im != nullptr) repeat_all(lane.im, rows, columns, out.im);
  return out.lane(lane.im != nullptr);
}

}  // namespace csie::expression
