#include "problem/matrix_values.hpp"

namespace csie::problem {

linear::Dense MatrixValues::at(std::size_t point) const {
  linear::Dense matrix(size_, size_);
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    if (!entries_[k].empty()) matrix.entries[k] = entries_[k][point];
  }
  return matrix;
}

Slice MatrixValues::operator[](Place place) {
  Array& entry = entries_[place.row * size_ + place.column];
  entry.resize(points_, 0.0);
  return entry;
}

void MatrixValues::add_product(View x, Slice y) const {
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    add_products(entries_[k], part(x, k % size_, size_), part(y, k / size_, size_));
  }
}

void MatrixValues::add_adjoint_product(View x, Slice y) const {
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    add_conjugate_products(entries_[k], part(x, k / size_, size_), part(y, k % size_, size_));
  }
}

MatrixValues MatrixValues::inverse() const {
  MatrixValues result(size_, points_);
  if (size_ == 1) {
    const Slice reciprocals = result[{0, 0}];
    for (std::size_t j = 0; j < entries_[0].size(); ++j) {
      const double square = std::norm(entries_[0][j]);
      reciprocals[j] = std::conj(entries_[0][j]) * (square > 0 ? 1 / square : 0);
    }
    return result;
  }
  for (std::size_t j = 0; j < points_; ++j) {
    linear::Dense matrix = at(j);
    if (linear::invert(matrix) == 0.0) continue;
    for (std::size_t k = 0; k < entries_.size(); ++k) {
      if (matrix.entries[k] != 0.0) result[{k / size_, k % size_}][j] = matrix.entries[k];
    }
  }
  return result;
}

Array MatrixValues::gauge() const {
  if (size_ == 1 && !entries_[0].empty()) return entries_[0];
  Array values(points_);
  for (std::size_t j = 0; j < points_; ++j) {
    linear::Dense matrix = at(j);
    const Complex phase = linear::invert(matrix);
    double largest_row = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      largest_row = std::max(largest_row, sum_of_moduli(part(matrix.entries, i, size_)));
    }
    values[j] = largest_row > 0 ? phase / largest_row : 0;
  }
  return values;
}

}  // namespace csie::problem
