#include "linear/sampled_matrix.hpp"

#include <array>
#include <atomic>
#include <bit>
#include <numeric>

#include "core/numbers.hpp"
#include "core/parallel.hpp"
#include "linear/products.hpp"

namespace csie::linear {
namespace {

/// Chebyshev points along each side of a box, and rows in the finest boxes.
constexpr std::size_t order = 16;
constexpr std::size_t strips_per_thread = 16;

using Nodes = std::vector<double>;

Nodes equispaced(std::size_t count) {
  Nodes nodes(count);
  for (std::size_t j = 0; j < count; ++j) nodes[j] = static_cast<double>(j) / count;
  return nodes;
}

/// What every box shares, for the box [0, 1).
struct Interpolation {
  Interpolation() {
    Nodes halves(2 * order);
    for (std::size_t j = 0; j < order; ++j) {
      const double angle = pi * (j + 0.5) / order;
      nodes[j] = (1 - std::cos(angle)) / 2;
      halves[j] = nodes[j] / 2;
      halves[order + j] = (1 + nodes[j]) / 2;
      last[0][j] = 2 * std::cos((order - 1) * angle) / order;
      last[1][j] = 2 * std::cos((order - 2) * angle) / order;
    }
    to_rows = at(equispaced(order));
    to_columns = at(equispaced(2 * order));
    to_halves = at(halves);
  }

  /// Lagrange's polynomials at the points, one polynomial a row.
  [[nodiscard]] Array at(const Nodes& points) const {
    Array weights;
    for (std::size_t k = 0; k < order; ++k) {
      for (const long double x : points) {
        long double value = 1;
        for (std::size_t j = 0; j < order; ++j) {
          if (j != k) value *= (x - nodes[j]) / (static_cast<long double>(nodes[k]) - nodes[j]);
        }
        weights.emplace_back(static_cast<double>(value));
      }
    }
    return weights;
  }

  Nodes nodes = Nodes(order);
  /// These give the last two Chebyshev coefficients; one alone may vanish by symmetry.
  std::array<std::array<double, order>, 2> last{};
  Array to_rows;
  Array to_columns;
  Array to_halves;
};

const Interpolation& interpolation() {
  static const Interpolation shared;
  return shared;
}

double taxicab(Complex z) { return std::abs(z.real()) + std::abs(z.imag()); }

struct Misfit {
  double error = 0;
  double largest = 0;
};

/// The largest of a box's last Chebyshev coefficients, along either side.
Misfit misfit(const Complex* box, std::size_t stride) {
  Misfit result;
  for (const std::array<double, order>& last : interpolation().last) {
    std::array<Complex, order> down{};
    for (std::size_t i = 0; i < order; ++i) {
      Complex across = 0;
      for (std::size_t j = 0; j < order; ++j) {
        across += last[j] * box[i * stride + j];
        down[j] += last[i] * box[i * stride + j];
      }
      result.error = std::max(result.error, taxicab(across));
      result.largest = std::max(result.largest, taxicab(box[i * stride + i]));
    }
    for (const Complex coefficient : down)
      result.error = std::max(result.error, taxicab(coefficient));
  }
  return result;
}

}  // namespace

/// Works down from the coarsest boxes, splitting in four each box that does not fit.
class SampledMatrix::Builder {
 public:
  Builder(const Source& source, std::size_t strips, std::size_t budget)
      : source_(source), budget_(budget), open_(strips), errors_(strips, 0.0) {
    for (std::vector<std::size_t>& boxes : open_) {
      boxes.resize(strips);
      std::iota(boxes.begin(), boxes.end(), 0);
    }
  }

  [[nodiscard]] std::size_t strips() const { return open_.size(); }
  [[nodiscard]] double error() const { return *std::max_element(errors_.begin(), errors_.end()); }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

  Level interpolate(double accuracy) {
    return each_strip([&](std::size_t strip) { return interpolate_strip(strip, accuracy); });
  }

  Level keep() {
    const Nodes rows = equispaced(order);
    const Nodes columns = equispaced(2 * order);
    return each_strip([&](std::size_t strip) {
      return Strip{open_[strip], sample(strip, rows, columns)};
    });
  }

  void split() {
    std::vector<std::vector<std::size_t>> halves(2 * strips());
    std::vector<double> errors(2 * strips());
    for (std::size_t strip = 0; strip < halves.size(); ++strip) {
      errors[strip] = errors_[strip / 2];
      for (const std::size_t box : open_[strip / 2]) {
        halves[strip].insert(halves[strip].end(), {2 * box, 2 * box + 1});
      }
    }
    open_ = std::move(halves);
    errors_ = std::move(errors);
  }

 private:
  Level each_strip(const std::function<Strip(std::size_t)>& make) {
    Level level(strips());
    const std::size_t grain = source_.thread_safe ? strips_per_thread : strips();
    parallel_for(strips(), grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t strip = begin; strip < end; ++strip) {
        if (!open_[strip].empty()) level[strip] = make(strip);
        if ((bytes_ += level[strip].entries.size() * sizeof(Complex)) > budget_) {
          throw std::bad_alloc();
        }
      }
    });
    return level;
  }

  [[nodiscard]] Array sample(std::size_t strip, const Nodes& rows, const Nodes& columns) const {
    Nodes x;
    Nodes y;
    for (const double node : rows) x.push_back((strip + node) / strips());
    for (const std::size_t box : open_[strip]) {
      for (const double node : columns) y.push_back((box + node) / strips());
    }
    Array values(x.size() * y.size());
    source_.sample(x, y, values);
    return values;
  }

  Strip interpolate_strip(std::size_t strip, double accuracy) {
    const Array values = sample(strip, interpolation().nodes, interpolation().nodes);
    const std::size_t stride = values.size() / order;
    Strip fitting;
    std::vector<std::size_t> places;
    std::vector<std::size_t> still_open;
    for (std::size_t place = 0; place < open_[strip].size(); ++place) {
      const Misfit found = misfit(values.data() + place * order, stride);
      const bool fits = found.error <= accuracy * strips() + 4 * epsilon * found.largest;
      (fits ? fitting.boxes : still_open).push_back(open_[strip][place]);
      if (!fits) continue;
      places.push_back(place);
      errors_[strip] += found.error / strips();
    }
    open_[strip] = std::move(still_open);
    fitting.entries.resize(places.size() * order * order);
    Complex* next = fitting.entries.data();
    for (std::size_t i = 0; i < order; ++i) {
      for (const std::size_t place : places) {
        next = std::copy_n(values.data() + i * stride + place * order, order, next);
      }
    }
    return fitting;
  }

  const Source& source_;
  std::size_t budget_;
  std::atomic<std::size_t> bytes_ = 0;
  std::vector<std::vector<std::size_t>>
      open_;  ///< for each strip, the boxes still to be dealt with
  std::vector<double> errors_;
};

SampledMatrix::SampledMatrix(std::size_t m, const Source& source, double accuracy,
                             std::size_t budget) {
  if (m <= most_whole_rows) {
    bytes_ = 2 * m * m * sizeof(Complex);
    if (bytes_ > budget) throw std::bad_alloc();
    const Nodes x = equispaced(m);
    const Nodes y = equispaced(2 * m);
    whole_.resize(2 * m * m);
    parallel_for(m, source.thread_safe ? 64 : m, [&](std::size_t begin, std::size_t end) {
      source.sample(std::span(x).subspan(begin, end - begin), y,
                    Slice(whole_).subspan(2 * m * begin, 2 * m * (end - begin)));
    });
    return;
  }
  // The coarsest boxes see the function at least as finely as the largest whole matrix does.
  const std::size_t coarsest = std::bit_floor(static_cast<std::size_t>(std::sqrt(m) / 2));
  Builder builder(source, std::max(most_whole_rows / order, coarsest), budget);
  while (true) {
    interpolated_.push_back(builder.interpolate(accuracy));
    if (builder.strips() == m / order) break;
    builder.split();
  }
  kept_ = builder.keep();
  error_ = builder.error();
  bytes_ = builder.bytes();
}

/// For each level, the moments of each box against Lagrange's polynomials.
std::vector<Array> SampledMatrix::gather(View leaves, View weights) const {
  std::vector<Array> moments(interpolated_.size());
  for (std::size_t level = moments.size(); level-- > 0;) {
    const std::size_t boxes = interpolated_[level].size();
    moments[level].assign(boxes * order, 0.0);
    for (std::size_t box = 0; box < boxes; ++box) {
      linear::add_product(weights, part(leaves, box, boxes), part(moments[level], box, boxes));
    }
    leaves = moments[level];
    weights = interpolation().to_halves;
  }
  return moments;
}

/// The adjoint of gather: interpolates each level's sums onto the next, and the last onto leaves.
void SampledMatrix::scatter(std::vector<Array>& sums, View weights, Slice leaves) const {
  for (std::size_t level = 0; level < sums.size(); ++level) {
    const bool last = level + 1 == sums.size();
    const std::size_t boxes = interpolated_[level].size();
    for (std::size_t box = 0; box < boxes; ++box) {
      linear::add_adjoint_product(last ? weights : interpolation().to_halves,
                                  part(sums[level], box, boxes),
                                  part(last ? leaves : sums[level + 1], box, boxes));
    }
  }
}

void SampledMatrix::add_product(View x, Slice y) const {
  if (!whole_.empty()) return linear::add_product(whole_, x, y);
  const auto multiply_level = [](const Level& level, View from, Slice to) {
    parallel_for(level.size(), strips_per_thread, [&](std::size_t begin, std::size_t end) {
      Array picked;
      for (std::size_t strip = begin; strip < end; ++strip) {
        picked.clear();
        for (const std::size_t box : level[strip].boxes) {
          const View piece = part(from, box, level.size());
          picked.insert(picked.end(), piece.begin(), piece.end());
        }
        linear::add_product(level[strip].entries, picked, part(to, strip, level.size()));
      }
    });
  };
  std::vector<Array> sums = gather(x, interpolation().to_columns);
  for (std::size_t level = 0; level < sums.size(); ++level) {
    const Array moments = std::exchange(sums[level], Array(sums[level].size(), 0.0));
    multiply_level(interpolated_[level], moments, sums[level]);
  }
  scatter(sums, interpolation().to_rows, y);
  multiply_level(kept_, x, y);
}

void SampledMatrix::add_adjoint_product(View y, Slice x) const {
  if (!whole_.empty()) return linear::add_adjoint_product(whole_, y, x);
  const auto multiply_level = [](const Level& level, View from, Slice to) {
    for (std::size_t strip = 0; strip < level.size(); ++strip) {
      const std::vector<std::size_t>& boxes = level[strip].boxes;
      Array image(level[strip].entries.size() / order, 0.0);
      linear::add_adjoint_product(level[strip].entries, part(from, strip, level.size()), image);
      for (std::size_t k = 0; k < boxes.size(); ++k) {
        add_multiple(1, part(image, k, boxes.size()), part(to, boxes[k], level.size()));
      }
    }
  };
  std::vector<Array> sums = gather(y, interpolation().to_rows);
  for (std::size_t level = 0; level < sums.size(); ++level) {
    const Array moments = std::exchange(sums[level], Array(sums[level].size(), 0.0));
    multiply_level(interpolated_[level], moments, sums[level]);
  }
  scatter(sums, interpolation().to_columns, x);
  multiply_level(kept_, y, x);
}

}  // namespace csie::linear
