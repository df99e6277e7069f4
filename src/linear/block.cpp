#include "linear/block.hpp"

#include <algorithm>

namespace csie::linear {
namespace {

const double* reals_of(View x) { return reinterpret_cast<const double*>(x.data()); }

}  // namespace

Block::Block(std::size_t rows, std::size_t columns, View entries)
    : rows_(rows),
      columns_(columns),
      is_real_(linear::is_real(entries)),
      numbers_((is_real_ ? 1 : 2) * entries.size()) {
  if (is_real_) {
    std::ranges::transform(entries, numbers_.begin(), [](const Complex& z) { return z.real(); });
  } else {
    std::copy_n(reals_of(entries), numbers_.size(), numbers_.begin());
  }
}

void Block::add_product(View x, Slice y) const {
  const MatrixView<const double> matrix = reals();
  Scratch factors(2 * matrix.columns);
  double* re = factors.data();
  double* im = re + matrix.columns;
  if (is_real_) {
    for (std::size_t j = 0; j < columns_; ++j) {
      re[j] = x[j].real();
      im[j] = x[j].imag();
    }
    return add_row_sums(matrix, re, linear::is_real(x) ? nullptr : im, y);
  }
  // A row's product is two real sums, with (re x, -im x) and with (im x, re x).
  for (std::size_t j = 0; j < columns_; ++j) {
    re[2 * j] = im[2 * j + 1] = x[j].real();
    re[2 * j + 1] = -x[j].imag();
    im[2 * j] = x[j].imag();
  }
  add_row_sums(matrix, re, im, y);
}

void Block::add_adjoint_product(View y, Slice x) const {
  const MatrixView<const double> matrix = reals();
  Scratch sums(2 * matrix.columns);
  double* of_re = sums.data();
  double* of_im = of_re + matrix.columns;
  std::fill_n(of_re, 2 * matrix.columns, 0.0);
  const std::size_t parts = linear::is_real(y) ? 1 : 2;
  linear::add_product({reals_of(y), parts, rows_, 1, 2}, matrix, {of_re, parts, matrix.columns});
  if (is_real_) {
    for (std::size_t j = 0; j < columns_; ++j) x[j] += Complex(of_re[j], of_im[j]);
    return;
  }
  for (std::size_t j = 0; j < columns_; ++j) {
    x[j] += Complex(of_re[2 * j] + of_im[2 * j + 1], of_im[2 * j] - of_re[2 * j + 1]);
  }
}

void add_matrix_product(View left, const Block& right, Slice result) {
  if (left.empty() || result.empty()) return;
  const std::size_t q = right.rows_;
  const std::size_t n = right.columns_;
  const std::size_t m = left.size() / q;
  const std::size_t parts = is_real(left) ? 1 : 2;
  auto* const to = reinterpret_cast<double*>(result.data());
  if (right.is_real_) {
    Scratch sums(m * n);
    double* const sum = sums.data();
    for (std::size_t part = 0; part < parts; ++part) {
      std::fill_n(sum, m * n, 0.0);
      add_product({reals_of(left) + part, m, q, 2 * q, 2}, right.reals(), {sum, m, n});
      for (std::size_t k = 0; k < m * n; ++k) to[2 * k + part] += sum[k];
    }
  } else if (parts == 1) {
    add_product({reals_of(left), m, q, 2 * q, 2}, right.reals(), {to, m, 2 * n});
  } else {
    add_product(MatrixView<const Complex>{left.data(), m, q},
                {reinterpret_cast<const Complex*>(right.numbers_.data()), q, n},
                {result.data(), m, n});
  }
}

}  // namespace csie::linear
