#include "nystrom/panels/elimination.hpp"

#include <map>

namespace csie::nystrom::panels {
namespace {

/// The rounding of the inner product of two unit rows.
constexpr double orthogonality = 4 * epsilon;

void conjugate_entries(Slice values) {
  for (Complex& value : values) value = std::conj(value);
}

}  // namespace

Elimination::Elimination(const System& system, std::span<const std::size_t> rows)
    : system_(system) {
  struct Taken {
    std::size_t row;
    View entries;
  };
  std::vector<std::vector<Taken>> on_panel(rows.empty() ? 0 : system.space().size());
  for (const std::size_t row : rows) {
    const std::vector<Functional::Part>& parts = system.extra_row(row).parts;
    std::map<std::size_t, Complex> overlaps;
    for (const Functional::Part& part : parts) {
      for (const Taken& taken : on_panel[part.panel]) {
        overlaps[taken.row] += inner_product(taken.entries, part.row);
      }
    }
    const auto shows = [](const auto& overlap) { return std::abs(overlap.second) > orthogonality; };
    if (std::ranges::any_of(overlaps, shows)) continue;
    rows_.push_back(row);
    for (const Functional::Part& part : parts) on_panel[part.panel].push_back({row, part.row});
  }
}

void Elimination::add_prescribed(double factor, View y, Slice x) const {
  for (const std::size_t row : rows_) {
    system_.extra_row(row).add_adjoint(system_.space(), factor * y[row], x);
  }
}

Array Elimination::remove_prescribed(Slice x) const {
  Array values(system_.rows(), 0.0);
  for (const std::size_t row : rows_) values[row] = system_.extra_row(row)(system_.space(), x);
  add_prescribed(-1, values, x);
  return values;
}

linear::LinearSystem Elimination::linear_system(const Options& options) const {
  linear::LinearSystem reduced = system_.linear_system(options);
  if (empty()) return reduced;
  reduced.apply = [this](View x) {
    Array rest(x.begin(), x.end());
    Array y = remove_prescribed(rest);
    add_multiple(1, system_.apply(rest), y);
    return y;
  };
  reduced.adjoint = [this, adjoint = std::move(reduced.adjoint)](View y) {
    Array x = adjoint(y);
    remove_prescribed(x);
    add_prescribed(1, y, x);
    return x;
  };
  if (!reduced.matrices) return reduced;
  // A row of A is the conjugate of a vector like x, and a row of B is such a vector.
  reduced.matrices = [this, whole = std::move(reduced.matrices)] {
    linear::LinearSystem::Matrices matrices = whole();
    for (std::size_t i = 0; i < matrices.a.rows; ++i) {
      if (std::ranges::binary_search(rows_, i)) continue;
      const Slice row = part(matrices.a.entries, i, matrices.a.rows);
      conjugate_entries(row);
      remove_prescribed(row);
      conjugate_entries(row);
      if (matrices.b.rows > 0) remove_prescribed(part(matrices.b.entries, i, matrices.b.rows));
    }
    return matrices;
  };
  return reduced;
}

Array Elimination::right_side(View b) const {
  Array reduced(b.begin(), b.end());
  if (std::ranges::all_of(rows_, [&](std::size_t row) { return b[row] == 0.0; })) return reduced;
  Array prescribed(system_.space().columns(), 0.0);
  add_prescribed(1, b, prescribed);
  add_multiple(-1, system_.apply(prescribed), reduced);
  for (const std::size_t row : rows_) reduced[row] = b[row];
  return reduced;
}

}  // namespace csie::nystrom::panels
