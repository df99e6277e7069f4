// All sizes here are base-2 logarithms, so products are sums and 0 is -infinity.
#include "problem/balance.hpp"

#include <algorithm>
#include <utility>

#include "core/numbers.hpp"

namespace csie::problem {
namespace {

using Logs = std::vector<double>;

/// An unknown keeps the user's unit if its size is within 2³ of that of the largest.
constexpr double slack = 3;
/// Keeps a scale, and its product with the data, within the range of double.
constexpr double widest_exponent = 1000;
/// What matching with a zero costs: more than 64 entries can gain.
constexpr double cost_of_zero = 1e6;

double logarithm(double size) { return size > 0 && size < infinity ? std::log2(size) : -infinity; }

double power_of_two(double exponent) {
  return std::exp2(std::round(std::clamp(exponent, -widest_exponent, widest_exponent)));
}

struct LogTable {
  explicit LogTable(std::span<const double> magnitudes)
      : n(std::lround(std::sqrt(magnitudes.size()))), entries(magnitudes.size()) {
    std::ranges::transform(magnitudes, entries.begin(), logarithm);
  }
  double& operator()(std::size_t i, std::size_t j) { return entries[i * n + j]; }
  double operator()(std::size_t i, std::size_t j) const { return entries[i * n + j]; }

  std::size_t n;
  Logs entries;
};

/// The row of each column in a matching of the greatest sum. Rows join one at a time: the cheapest
/// chain of exchanges that ends at a free column comes from the Bellman-Ford method.
std::vector<std::size_t> heaviest_matching(const LogTable& m) {
  constexpr double least_gain = 1e-6;  // above the rounding of a sum, so that no cycle gains
  const std::size_t none = m.n;
  const auto cost = [&](std::size_t i, std::size_t j) { return std::min(-m(i, j), cost_of_zero); };
  std::vector<std::size_t> row_of(m.n, none);
  for (std::size_t row = 0; row < m.n; ++row) {
    Logs distance(m.n);
    std::vector<std::size_t> before(m.n, none);
    for (std::size_t j = 0; j < m.n; ++j) distance[j] = cost(row, j);
    bool shortened = true;
    for (std::size_t pass = 0; pass < m.n && std::exchange(shortened, false); ++pass) {
      for (std::size_t k = 0; k < m.n * m.n; ++k) {
        const std::size_t from = k / m.n;
        const std::size_t to = k % m.n;
        if (row_of[from] == none) continue;
        const double through = distance[from] + cost(row_of[from], to) - cost(row_of[from], from);
        if (through >= distance[to] - least_gain * (row + 1.0)) continue;
        distance[to] = through;
        before[to] = from;
        shortened = true;
      }
    }
    std::size_t end = none;
    for (std::size_t j = 0; j < m.n; ++j) {
      if (row_of[j] == none && (end == none || distance[j] < distance[end])) end = j;
    }
    for (std::size_t step = 0; before[end] != none && step < m.n; ++step) {
      row_of[end] = row_of[before[end]];
      end = before[end];
    }
    row_of[end] = row;
  }
  return row_of;
}

/// The least x' >= x with x'_i >= gain_ij + x'_j: the sizes that the coupling passes on. No cycle
/// has a positive gain.
Logs raised(const LogTable& gain, Logs x) {
  for (std::size_t pass = 1; pass < gain.n; ++pass) {
    for (std::size_t i = 0; i < gain.n; ++i) {
      for (std::size_t j = 0; j < gain.n; ++j) x[i] = std::max(x[i], gain(i, j) + x[j]);
    }
  }
  return x;
}

/// The greatest x' <= x that meets the same inequalities.
Logs lowered(const LogTable& gain, Logs x) {
  for (std::size_t pass = 1; pass < gain.n; ++pass) {
    for (std::size_t i = 0; i < gain.n; ++i) {
      for (std::size_t j = 0; j < gain.n; ++j) x[j] = std::min(x[j], x[i] - gain(i, j));
    }
  }
  return x;
}

/// The greatest mean of the entries along a cycle, which is the spectral radius to a factor n.
double heaviest_cycle(const LogTable& m) {
  double greatest = -infinity;
  for (std::size_t start = 0; start < m.n; ++start) {
    Logs walks(m.n, -infinity);
    walks[start] = 0;
    for (std::size_t length = 1; length <= m.n; ++length) {
      Logs longer(m.n, -infinity);
      for (std::size_t i = 0; i < m.n; ++i) {
        for (std::size_t j = 0; j < m.n; ++j) longer[i] = std::max(longer[i], m(i, j) + walks[j]);
      }
      walks = std::move(longer);
      greatest = std::max(greatest, walks[start] / static_cast<double>(length));
    }
  }
  return greatest;
}

}  // namespace

Scales balance(std::span<const double> magnitudes, const DataSizes& data) {
  const LogTable m(magnitudes);
  const std::vector<std::size_t> row_of = heaviest_matching(m);
  // Solved for its own unknown, an equation reads u_i = f/M_ii - Σ_j (M_ij/M_ii) u_j.
  LogTable gain = m;
  Logs pivots(m.n);
  Logs sizes(m.n, -infinity);
  bool singular = false;
  for (std::size_t i = 0; i < m.n; ++i) {
    const std::size_t row = row_of[i];
    singular = singular || m(row, i) == -infinity;
    pivots[i] = m(row, i) == -infinity ? 0 : m(row, i);
    for (std::size_t j = 0; j < m.n; ++j) gain(i, j) = m(row, j) - pivots[i];
    if (row < data.right_side.size()) sizes[i] = logarithm(data.right_side[row]) - pivots[i];
    if (i < data.unknowns.size()) sizes[i] = std::max(sizes[i], logarithm(data.unknowns[i]));
  }
  Logs columns(m.n, 0);
  if (!singular) {
    sizes = raised(gain, std::move(sizes));
    const double largest = std::ranges::max(sizes);
    for (std::size_t j = 0; j < m.n; ++j) {
      if (sizes[j] > -infinity) columns[j] = std::min(sizes[j] - largest + slack, 0.0);
    }
    columns = lowered(gain, std::move(columns));
  }
  Scales scales{Logs(m.n), Logs(m.n)};
  for (std::size_t j = 0; j < m.n; ++j) {
    scales.columns[j] = power_of_two(columns[j]);
    scales.rows[row_of[j]] = power_of_two(-std::floor(pivots[j]) - std::log2(scales.columns[j]));
  }
  return scales;
}

std::vector<double> balance_by_similarity(std::span<const double> magnitudes) {
  LogTable gain(magnitudes);
  const double radius = heaviest_cycle(gain);
  Logs scales(gain.n, 0);
  if (radius > -infinity) {
    for (double& entry : gain.entries) entry -= radius;
    scales = lowered(gain, std::move(scales));
  }
  std::ranges::transform(scales, scales.begin(), power_of_two);
  return scales;
}

}  // namespace csie::problem
