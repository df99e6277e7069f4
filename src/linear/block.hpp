// A dense block of a larger operator, stored for quick products: as reals, if it is real.
#pragma once

#include "linear/dense.hpp"
#include "linear/matrix_view.hpp"

namespace csie::linear {

/// Products run on the calling thread, and are quicker for a real vector.
class Block {
 public:
  Block() = default;
  explicit Block(const Dense& matrix) : Block(matrix.rows, matrix.columns, matrix.entries) {}
  /// From entries row after row.
  Block(std::size_t rows, std::size_t columns, View entries);

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] bool is_real() const { return is_real_; }
  [[nodiscard]] std::size_t bytes() const { return numbers_.size() * sizeof(double); }
  [[nodiscard]] Complex entry(std::size_t i, std::size_t j) const {
    const std::size_t k = i * columns_ + j;
    return is_real_ ? numbers_[k] : Complex(numbers_[2 * k], numbers_[2 * k + 1]);
  }

  /// y += block x
  void add_product(View x, Slice y) const;
  /// x += block* y
  void add_adjoint_product(View y, Slice x) const;

  friend void add_matrix_product(View left, const Block& right, Slice result);

 private:
  /// Twice as wide if the block is complex.
  [[nodiscard]] MatrixView<const double> reals() const {
    return {numbers_.data(), rows_, is_real_ ? columns_ : 2 * columns_};
  }
  [[nodiscard]] MatrixView<const Complex> complexes() const {
    return {reinterpret_cast<const Complex*>(numbers_.data()), rows_, columns_};
  }

  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  bool is_real_ = true;
  Buffer<double> numbers_;
};

/// result += left right, where `left` and `result` are stored row after row.
void add_matrix_product(View left, const Block& right, Slice result);

}  // namespace csie::linear
