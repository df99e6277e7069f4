// The examples of L. Fermo and V. Loi, "Approximation of the Hilbert Transform on the unit circle",
// arXiv:2409.07810: the figures printed there, and the same figures from csie.
#pragma once

#include <array>
#include <csie/transform.hpp>

namespace csie::paper {

/// The two rules' values for f₀ at one target.
struct Pair {
  std::size_t n;
  int pi_over;
  double szego;
  double anti_szego;
};

const std::vector<Pair>& printed_pairs();
Pair our_pair(const Pair& printed);

/// The largest errors of Szegő's, anti-Szegő's and the averaged rule at 100 targets in [-π, π], and
/// the largest estimate; then the three rules' errors for the mean, and their estimate.
inline constexpr std::array columns{"ε", "ε̃", "ε̂", "r", "e", "ẽ", "ê", "R"};

struct Row {
  std::size_t n;
  /// 0 where the paper prints none.
  std::array<double, columns.size()> figures;
};

struct Example {
  std::string name;
  double (*f)(double);
  /// f = Σ cosines[m] cos mθ, in closed form.
  std::vector<double> cosines;
  /// The error of the paper's own reference values, which limits its last rows.
  double reference_error;
  std::vector<Row> printed;

  [[nodiscard]] double exact_transform(double angle) const;
  [[nodiscard]] std::vector<Row> our_rows() const;
};

const std::vector<Example>& examples();

}  // namespace csie::paper
