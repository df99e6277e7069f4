#include "core/vectors.hpp"

#include <algorithm>

#include "core/numbers.hpp"
#include "core/simd.hpp"

namespace csie {
namespace {

const double* parts_of(View x) { return reinterpret_cast<const double*>(x.data()); }
double* writable_parts_of(Slice x) { return reinterpret_cast<double*>(x.data()); }

/// max |factor x_j|², or NaN.
CSIE_VECTORISED double largest_square(View x, double factor) {
  const double* p = parts_of(x);
  const std::size_t n = x.size();
  double largest = 0;
  double poison = 0;  // 0 times infinity or NaN is NaN, which a maximum would drop
#pragma omp simd reduction(max : largest) reduction(+ : poison)
  for (std::size_t j = 0; j < n; ++j) {
    const double re = factor * p[2 * j];
    const double im = factor * p[2 * j + 1];
    const double square = re * re + im * im;
    largest = square > largest ? square : largest;
    poison += 0 * re + 0 * im;
  }
  return largest + poison;
}

}  // namespace

CSIE_VECTORISED Complex inner_product(View x, View y) {
  const double* p = parts_of(x);
  const double* q = parts_of(y);
  const std::size_t n = x.size();
  double re = 0;
  double im = 0;
#pragma omp simd reduction(+ : re, im)
  for (std::size_t j = 0; j < n; ++j) {
    re += p[2 * j] * q[2 * j] + p[2 * j + 1] * q[2 * j + 1];
    im += p[2 * j] * q[2 * j + 1] - p[2 * j + 1] * q[2 * j];
  }
  return {re, im};
}

CSIE_VECTORISED double norm(View x) {
  const double* p = parts_of(x);
  const std::size_t n = 2 * x.size();
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t j = 0; j < n; ++j) sum += p[j] * p[j];
  return std::sqrt(sum);
}

double largest_modulus(View x) {
  const double square = largest_square(x, 1);
  if (std::isnan(square) || (square > 0x1p-900 && square < infinity)) return std::sqrt(square);
  const double factor = square > 1 ? 0x1p-600 : 0x1p600;
  return std::sqrt(largest_square(x, factor)) / factor;
}

CSIE_VECTORISED double sum_of_moduli(View x) {
  const double* p = parts_of(x);
  const std::size_t n = x.size();
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t j = 0; j < n; ++j) {
    sum += std::sqrt(p[2 * j] * p[2 * j] + p[2 * j + 1] * p[2 * j + 1]);
  }
  return sum;
}

CSIE_VECTORISED void add_multiple(Complex factor, View x, Slice y) {
  const double* p = parts_of(x);
  double* q = writable_parts_of(y);
  const std::size_t n = x.size();
  const double re = factor.real();
  const double im = factor.imag();
#pragma omp simd
  for (std::size_t j = 0; j < n; ++j) {
    q[2 * j] += re * p[2 * j] - im * p[2 * j + 1];
    q[2 * j + 1] += re * p[2 * j + 1] + im * p[2 * j];
  }
}

CSIE_VECTORISED void add_products(View x, View z, Slice y) {
  const double* p = parts_of(x);
  const double* r = parts_of(z);
  double* q = writable_parts_of(y);
  const std::size_t n = x.size();
#pragma omp simd
  for (std::size_t j = 0; j < n; ++j) {
    q[2 * j] += p[2 * j] * r[2 * j] - p[2 * j + 1] * r[2 * j + 1];
    q[2 * j + 1] += p[2 * j] * r[2 * j + 1] + p[2 * j + 1] * r[2 * j];
  }
}

CSIE_VECTORISED void add_conjugate_products(View x, View z, Slice y) {
  for (std::size_t j = 0; j < x.size(); ++j) y[j] += std::conj(x[j]) * z[j];
}

CSIE_VECTORISED void multiply(Slice x, Complex factor) {
  double* p = writable_parts_of(x);
  const std::size_t n = x.size();
  const double re = factor.real();
  const double im = factor.imag();
#pragma omp simd
  for (std::size_t j = 0; j < n; ++j) {
    const double old_re = p[2 * j];
    const double old_im = p[2 * j + 1];
    p[2 * j] = re * old_re - im * old_im;
    p[2 * j + 1] = re * old_im + im * old_re;
  }
}

}  // namespace csie
