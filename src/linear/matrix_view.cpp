#include "linear/matrix_view.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/simd.hpp"

namespace csie::linear {
namespace {

using Factor = MatrixView<const double>;

/// Terms of a sum that are taken together, so that their part of b stays in the first cache.
constexpr std::size_t terms_at_once = 64;

/// 4, 2 or 1 neighbouring entries of a row.
template <std::size_t width>
struct Neighbours {
  using Type [[gnu::vector_size(8 * width), gnu::aligned(8), gnu::may_alias]] = double;
};

/// The tile of c at (i, j), of `rows` × `vectors` registers.
template <std::size_t rows, std::size_t vectors, std::size_t width = 4>
void add_tile(const Factor& a, const Factor& b, const MatrixView<double>& c, std::size_t i,
              std::size_t j) {
  using Vector = typename Neighbours<width>::Type;
  Vector sums[rows][vectors];
  double* const corner = c.first + i * c.stride + j;
  const std::size_t c_stride = c.stride;
#pragma GCC unroll 16
  for (std::size_t k = 0; k < rows * vectors; ++k) {
    sums[k / vectors][k % vectors] =
        reinterpret_cast<const Vector*>(corner + k / vectors * c_stride)[k % vectors];
  }
  const double* left = a.first + i * a.stride;
  const double* right = b.first + j;
  for (std::size_t term = 0; term < a.columns; ++term) {
#pragma GCC unroll 16
    for (std::size_t k = 0; k < rows * vectors; ++k) {
      sums[k / vectors][k % vectors] +=
          left[k / vectors * a.stride + term * a.step] *
          reinterpret_cast<const Vector*>(right + term * b.stride)[k % vectors];
    }
  }
#pragma GCC unroll 16
  for (std::size_t k = 0; k < rows * vectors; ++k) {
    reinterpret_cast<Vector*>(corner + k / vectors * c_stride)[k % vectors] =
        sums[k / vectors][k % vectors];
  }
}

/// Rows of c from i on. It takes about eight independent sums to hide an addition's latency.
template <std::size_t rows>
void add_tiles(const Factor& a, const Factor& b, const MatrixView<double>& c, std::size_t i) {
  std::size_t j = 0;
  const auto left = [&] { return c.columns - j; };
  if constexpr (rows == 1) {
    for (; left() >= 32; j += 32) add_tile<rows, 8>(a, b, c, i, j);
  }
  if constexpr (rows <= 2) {
    for (; left() >= 16; j += 16) add_tile<rows, 4>(a, b, c, i, j);
  }
  for (; left() >= 12 && left() != 16; j += 12) add_tile<rows, 3>(a, b, c, i, j);
  for (; left() >= 8; j += 8) add_tile<rows, 2>(a, b, c, i, j);
  for (; left() >= 4; j += 4) add_tile<rows, 1>(a, b, c, i, j);
  for (; left() >= 2; j += 2) add_tile<rows, 1, 2>(a, b, c, i, j);
  if (left() == 1) add_tile<rows, 1, 1>(a, b, c, i, j);
}

CSIE_VECTORISED void add_short_product(const Factor& left, const Factor& right,
                                       const MatrixView<double>& result) {
  // Copies, which the stores cannot alias.
  const Factor a = left;
  const Factor b = right;
  const MatrixView<double> c = result;
  std::size_t i = 0;
  for (; i + 4 <= c.rows; i += 4) add_tiles<4>(a, b, c, i);
  for (; i + 2 <= c.rows; i += 2) add_tiles<2>(a, b, c, i);
  if (i < c.rows) add_tiles<1>(a, b, c, i);
}

/// y += a x for `rows` rows from i on, where x has one or two real parts.
template <std::size_t rows, std::size_t parts>
void add_sums(const Factor& a, std::size_t i, const std::array<const double*, 2>& x, Complex* y) {
  const double* first = a.first + i * a.stride;
  Lanes sums[rows][2] = {};
  std::size_t j = 0;
  for (; j + 4 <= a.columns; j += 4) {
#pragma GCC unroll 8
    for (std::size_t k = 0; k < rows * parts; ++k) {
      sums[k / parts][k % parts] +=
          lanes_at(first + k / parts * a.stride + j) * lanes_at(x[k % parts] + j);
    }
  }
  using Pair = Neighbours<2>::Type;
#pragma GCC unroll 4
  for (std::size_t row = 0; row < rows; ++row) {
    const Lanes& re = sums[row][0];
    const Lanes& im = sums[row][1];
    const Lanes mixed = Lanes{re[0], im[0], re[2], im[2]} + Lanes{re[1], im[1], re[3], im[3]};
    Pair sum = Pair{mixed[0], mixed[1]} + Pair{mixed[2], mixed[3]};
    for (std::size_t k = j; k < a.columns; ++k) {
      sum += first[row * a.stride + k] * Pair{x[0][k], parts == 2 ? x[1][k] : 0};
    }
    *reinterpret_cast<Pair*>(y + i + row) += sum;
  }
}

template <std::size_t parts>
void add_all_sums(const Factor a, const std::array<const double*, 2> x, Complex* y) {
  std::size_t i = 0;
  for (; i + 4 <= a.rows; i += 4) add_sums<4, parts>(a, i, x, y);
  for (; i < a.rows; ++i) add_sums<1, parts>(a, i, x, y);
}

/// The real matrix of twice the width.
Factor as_reals(const MatrixView<const Complex>& a) {
  return {reinterpret_cast<const double*>(a.first), a.rows, 2 * a.columns, 2 * a.stride};
}

}  // namespace

void add_product(const Factor& a, const Factor& b, const MatrixView<double>& c) {
  if (a.columns <= terms_at_once) return add_short_product(a, b, c);
  for (std::size_t k = 0; k < a.columns; k += terms_at_once) {
    const std::size_t count = std::min(terms_at_once, a.columns - k);
    add_short_product(a.part(0, k, a.rows, count), b.part(k, 0, count, b.columns), c);
  }
}

void add_adjoint_product(const Factor& a, const Factor& b, const MatrixView<double>& c) {
  add_product(a.transposed(), b, c);
}

// a b = Re(a) b + Im(a) (i b), which is one real product with the rows of b and i b in turn.
void add_product(const MatrixView<const Complex>& a, const MatrixView<const Complex>& b,
                 const MatrixView<Complex>& c) {
  const std::size_t width = 2 * b.columns;
  Scratch both(2 * b.rows * width);
  for (std::size_t i = 0; i < b.rows; ++i) {
    double* row = both.data() + 2 * i * width;
    const Complex* from = b.first + i * b.stride;
    for (std::size_t j = 0; j < b.columns; ++j) {
      row[2 * j] = row[width + 2 * j + 1] = from[j].real();
      row[2 * j + 1] = from[j].imag();
      row[width + 2 * j] = -from[j].imag();
    }
  }
  add_product(as_reals(a), {both.data(), 2 * b.rows, width},
              {reinterpret_cast<double*>(c.first), c.rows, width, 2 * c.stride});
}

// a* b = Re(a)ᵀ b - i Im(a)ᵀ b
void add_adjoint_product(const MatrixView<const Complex>& a, const MatrixView<const Complex>& b,
                         const MatrixView<Complex>& c) {
  const std::size_t width = 2 * b.columns;
  Scratch both(2 * c.rows * width);
  std::fill_n(both.data(), 2 * c.rows * width, 0.0);
  add_adjoint_product(as_reals(a), as_reals(b), {both.data(), 2 * c.rows, width});
  for (std::size_t i = 0; i < c.rows; ++i) {
    const double* row = both.data() + 2 * i * width;
    Complex* to = c.first + i * c.stride;
    for (std::size_t j = 0; j < c.columns; ++j) {
      to[j] += Complex(row[2 * j] + row[width + 2 * j + 1], row[2 * j + 1] - row[width + 2 * j]);
    }
  }
}

CSIE_VECTORISED void add_row_sums(const Factor& a, const double* re, const double* im, Slice y) {
  if (im == nullptr) {
    add_all_sums<1>(a, {re, im}, y.data());
  } else {
    add_all_sums<2>(a, {re, im}, y.data());
  }
}

bool is_real(View x) {
  if (!x.empty() && x.back().imag() != 0) return false;
  std::uint64_t bits = 0;
  for (const Complex& entry : x) bits |= std::bit_cast<std::uint64_t>(entry.imag());
  return bits << 1U == 0;  // all but the sign
}

}  // namespace csie::linear
