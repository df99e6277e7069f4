#include "core/loci.hpp"

#include <array>
#include <functional>

#include "core/numbers.hpp"

namespace csie {
namespace {

constexpr std::size_t first_samples = 32;
/// Few passes, since each costs a call of the switch.
constexpr std::size_t parts_of_a_split = 5;
/// For one switch. They allow about 20,000 zeros of a sine, in a tenth of a second.
constexpr std::size_t most_samples = std::size_t{1} << 19U;
constexpr std::size_t most_crossings = std::size_t{1} << 17U;
/// Of the range. The first grid of any sampler sees a wider peak.
constexpr double widest_peak = 1.0 / 64;
/// Of the range. A double zero is lost in rounding within about √ε of it, a triple one within ∛ε.
constexpr double widest_noise = 1e-4;
/// A value this many times its estimated rounding error may be 0.
constexpr double roundings = 4;

/// std::abs is too slow and too careful, and squares would overflow.
double modulus(Complex z) {
  const double sum = std::abs(z.real()) + std::abs(z.imag());
  if (z.real() == 0 || z.imag() == 0) return sum;
  return sum > 1e-150 && sum < 1e150 ? std::sqrt(std::norm(z)) : std::abs(z);
}

/// The component of w along a unit direction.
double along(Complex direction, Complex w) {
  return direction.real() * w.real() + direction.imag() * w.imag();
}

/// The spacing of doubles near x. Near 0 it is a floor, so that refinement ends.
double resolution(double x, const Path& path) {
  return epsilon * std::max(std::abs(x), epsilon * (path.hi - path.lo));
}

struct Sample {
  double x = 0;
  Complex w{};
  /// The switch may jump between this sample and the next, at a crossing that is already known.
  bool before_jump = false;
  /// w is at its locus to within rounding.
  bool in_noise = false;
  bool noise_is_known = false;
};

/// An interval in which g(x) = along(direction, w(x)) - level rises through 0.
struct Bracket {
  double lo;
  double hi;
  double g_lo;
  double g_hi;
  Complex direction;
  double level;
  double first_width = hi - lo;
  double slope = (g_hi - g_lo) / (hi - lo);

  [[nodiscard]] double root() const { return -g_lo <= g_hi ? lo : hi; }
  [[nodiscard]] bool is_closed(double least_width) const {
    return g_lo == 0 || g_hi == 0 || hi - lo <= least_width || std::nextafter(lo, hi) == hi;
  }
  /// The secant's zero, a point on each side of it at about its error, and the middle.
  [[nodiscard]] std::array<double, 4> trials() const {
    const double width = hi - lo;
    const double middle = lo < 0 && hi > 0 ? 0 : lo + width / 2;
    const double share = g_lo / (g_lo - g_hi);
    const double x = std::isfinite(share) ? lo + width * share : middle;
    const double error = std::max(width * (width / first_width) / 64, epsilon * std::abs(x));
    return {std::clamp(x, lo, hi), std::max(lo, x - error), std::min(hi, x + error), middle};
  }
  void narrow(double x, Complex w) {
    if (x <= lo || x >= hi) return;
    const double g = along(direction, w) - level;
    (g < 0 ? lo : hi) = x;
    (g < 0 ? g_lo : g_hi) = std::isnan(g) ? 0 : g;
  }
};

/// Chebyshev points, shifted off the round numbers. No sine can pass for a constant on them.
std::vector<double> first_grid(const Path& path) {
  static const auto shares = [] {
    std::array<double, first_samples> all{};
    for (std::size_t j = 0; j < first_samples; ++j) {
      all[j] = std::pow(std::sin(pi / 2 * (j + 0.59) / first_samples), 2);
    }
    return all;
  }();
  const double range = path.hi - path.lo;
  const double inset = 2 * epsilon * std::max({std::abs(path.lo), std::abs(path.hi)});
  std::vector<double> x{path.lo + std::min(inset, range * shares[0] / 2)};
  x.reserve(first_samples + 2);
  for (const double share : shares) x.push_back(path.lo + range * share);
  x.push_back(path.hi - std::min(inset, range * (1 - shares.back()) / 2));
  return x;
}

class SwitchSearch {
 public:
  SwitchSearch(const Switch<Function>& w, const Path& path, Loci& found)
      : switch_(w), path_(path), found_(found), range_(path.hi - path.lo) {}

  void run(std::span<const double> grid, const Sites& sites) {
    first_values_ = sites.values(switch_.value);
    samples_.reserve(grid.size());
    for (std::size_t j = 0; j < grid.size(); ++j)
      samples_.push_back({grid[j], cleaned(first_values_[j])});
    if (switch_.nested) sample_known_features();
    while (refine()) {
    }
    look_at_ends();
    if (seeks_zeros()) take_dips();
    take_noisy_zeros();
    take_crossings();
  }

 private:
  [[nodiscard]] bool seeks_zeros() const {
    return switch_.locus == Locus::zero || switch_.locus == Locus::exponent;
  }
  [[nodiscard]] double distance(Complex w) const {
    return distance_to_locus(switch_.locus, switch_.levels, w);
  }

  /// Without the part that does not count: an imaginary part that is ignored, or is only rounding.
  [[nodiscard]] Complex cleaned(Complex w) const {
    if (seeks_zeros()) return w;
    const bool is_real = std::abs(w.imag()) <= roundings * epsilon * std::abs(w.real());
    return switch_.locus != Locus::cut || is_real ? w.real() : w;
  }

  void insert(std::span<const double> x) {
    const Array values = path_.sites(x).values(switch_.value);
    std::vector<Sample> merged;
    merged.reserve(samples_.size() + x.size());
    auto old = samples_.begin();
    for (std::size_t j = 0; j < x.size(); ++j) {
      while (old != samples_.end() && old->x <= x[j]) merged.push_back(*old++);
      if (merged.empty() || merged.back().x < x[j]) merged.push_back({x[j], cleaned(values[j])});
    }
    merged.insert(merged.end(), old, samples_.end());
    samples_ = std::move(merged);
  }

  /// Samples each side of the crossings of inner switches, and across their peaks.
  void sample_known_features() {
    std::vector<double> x;
    for (const Crossing& crossing : found_.crossings) {
      x.insert(x.end(), {crossing.at - crossing.blur, crossing.at + crossing.blur});
    }
    for (const Peak& peak : found_.peaks) {
      for (const double steps : {-4, -1, 0, 1, 4}) x.push_back(peak.at + steps * peak.width);
    }
    std::erase_if(x, [&](double at) { return at <= path_.lo || at >= path_.hi; });
    if (x.empty()) return;
    std::sort(x.begin(), x.end());
    insert(x);
    auto crossing = found_.crossings.begin();
    for (std::size_t j = 0; j + 1 < samples_.size(); ++j) {
      while (crossing != found_.crossings.end() && crossing->at + crossing->blur <= samples_[j].x) {
        ++crossing;
      }
      samples_[j].before_jump =
          crossing != found_.crossings.end() && crossing->at - crossing->blur < samples_[j + 1].x;
    }
  }

  [[nodiscard]] bool is_interval(std::size_t j) const {
    return j < samples_.size() - 1 && !samples_[j].before_jump && is_finite(samples_[j].w) &&
           is_finite(samples_[j + 1].w);
  }

  /// |w''|/2 at each sample, times the square of the range, or -1 where it is not known.
  void measure_curvatures() {
    curvatures_.assign(samples_.size(), -1);
    Complex last_slope;
    for (std::size_t j = 0; j + 1 < samples_.size(); ++j) {
      if (!is_interval(j)) continue;
      const Complex slope =
          (samples_[j + 1].w - samples_[j].w) * (range_ / (samples_[j + 1].x - samples_[j].x));
      if (j > 0 && is_interval(j - 1)) {
        curvatures_[j] =
            size_of(slope - last_slope) * (range_ / (samples_[j + 1].x - samples_[j - 1].x));
      }
      last_slope = slope;
    }
  }

  /// Of a change in w, as far as it can lead across the locus.
  [[nodiscard]] double size_of(Complex change) const {
    return switch_.locus == Locus::cut ? std::abs(change.imag()) : modulus(change);
  }

  /// h² |w''|/2 on interval j, which is 4 times its distance from its chord. The neighbours have a
  /// say, since an interval from one crest of a wave to another looks straight.
  [[nodiscard]] double bend(std::size_t j) const {
    double most = std::max(curvatures_[j], curvatures_[j + 1]);
    if (most < 0) return infinity;
    if (curvatures_[j] >= 0) most = std::max(most, curvatures_[j - 1]);
    if (curvatures_[j + 1] >= 0) most = std::max(most, curvatures_[j + 2]);
    const double h = (samples_[j + 1].x - samples_[j].x) / range_;
    return most * h * h;
  }

  /// Whether interval j keeps clear of the locus, or is so straight that its ends tell all.
  [[nodiscard]] bool is_resolved(std::size_t j) const {
    const Complex a = samples_[j].w;
    const Complex b = samples_[j + 1].w;
    const double bent = bend(j);
    const double rise = size_of(b - a);
    if (bent <= rise / 4) return true;
    const auto [nearest, furthest] = std::minmax({distance(a), distance(b)});
    if (furthest == 0 && rise == 0) return true;
    if (switch_.locus == Locus::cut && a.imag() == 0 && b.imag() == 0) return true;
    // Straight from the nearer end, the chord may come closer by `rise`, unless it leads away.
    const bool leads_away = std::abs(furthest - nearest - rise) <= rise / 16;
    return bent + (leads_away ? 0 : rise) < nearest;
  }

  [[nodiscard]] Array rounding_at(std::span<const double> x) const {
    return path_.sites(x).values(switch_.rounding);
  }

  bool is_noise(Sample& sample) const {
    if (!sample.noise_is_known) {
      sample.in_noise = distance(sample.w) <= roundings * modulus(rounding_at({&sample.x, 1})[0]);
    }
    sample.noise_is_known = true;
    return sample.in_noise;
  }

  /// Rounding is slow to measure, so this asks only near the locus, or when samples multiply.
  bool is_lost_in_noise(Sample& left, Sample& right) {
    constexpr double small_share = 1e-3;
    constexpr std::size_t many_samples = 512;
    if (right.x - left.x > widest_noise * range_ || samples_.size() > 16 * many_samples)
      return false;
    if (!usual_distance_) {
      std::vector<double> all;
      for (const Complex w : first_values_) all.push_back(is_finite(w) ? distance(w) : infinity);
      std::nth_element(all.begin(), all.begin() + all.size() / 2, all.end());
      usual_distance_ = all[all.size() / 2];
    }
    const bool is_small = distance(left.w) <= small_share * *usual_distance_;
    return (is_small ||
            (samples_.size() > many_samples && distance(left.w) <= 2 * *usual_distance_)) &&
           is_noise(left) && is_noise(right);
  }

  /// Adds the points that split interval j. Towards a pole at its end they halve the distance.
  void split(std::size_t j, std::vector<double>& x) const {
    constexpr double steep = 1e6;
    const Sample& left = samples_[j];
    const Sample& right = samples_[j + 1];
    const double h = right.x - left.x;
    const bool pole_left = !is_interval(j - 1) && modulus(left.w) > steep * modulus(right.w);
    const bool pole_right = !is_interval(j + 1) && modulus(right.w) > steep * modulus(left.w);
    const std::size_t first = x.size();
    if (pole_left || pole_right) {
      const double least = 4 * std::max(resolution(left.x, path_), epsilon * h);
      for (double gap = h / 2; gap > least; gap /= 2)
        x.push_back(pole_left ? left.x + gap : right.x - gap);
      if (pole_left) std::reverse(x.begin() + first, x.end());
      return;
    }
    for (std::size_t k = 1; k < parts_of_a_split; ++k) {
      x.push_back(left.x + h * (k + 0.07 * (k % 3)) / parts_of_a_split);  // uneven, as at first
    }
  }

  /// Splits every interval that is not resolved. Returns whether there was one.
  bool refine() {
    measure_curvatures();
    std::vector<double> x;
    for (std::size_t j = 0; j + 1 < samples_.size(); ++j) {
      Sample& left = samples_[j];
      Sample& right = samples_[j + 1];
      // Where the switch overflows, a zero may lie between there and the last finite sample.
      const bool overflows = !left.before_jump && is_finite(left.w) != is_finite(right.w);
      if (!overflows && (!is_interval(j) || is_resolved(j))) continue;
      if (right.x - left.x <= 2 * parts_of_a_split * resolution(left.x, path_)) continue;
      if (overflows || !is_lost_in_noise(left, right)) split(j, x);
    }
    if (x.empty()) return false;
    work_ += x.size() + samples_.size() / 8;
    if (work_ > most_samples) return found_.complete = false;
    insert(x);
    return true;
  }

  void look_at_ends() {
    constexpr double share_of_next = 1e-6;  // the ends are ε of the range inside, the next 1e-3
    const std::size_t last = samples_.size() - 1;
    for (const auto& [end, next] : {std::pair<std::size_t, std::size_t>(0, 1), {last, last - 1}}) {
      found_.at_end |= !(distance(samples_[end].w) > share_of_next * distance(samples_[next].w));
    }
    found_.at_end |= samples_[0].in_noise || samples_[last].in_noise;
  }

  /// The least samples of |w|, where it doubles within a short way.
  void take_dips() {
    const auto size = [&](std::size_t j) { return modulus(samples_[j].w); };
    const std::size_t n = samples_.size();
    for (std::size_t j = 0; j < n; ++j) {
      if ((j > 0 && !(size(j) < size(j - 1))) || (j + 1 < n && !(size(j) <= size(j + 1)))) continue;
      if (samples_[j].in_noise || passes_zero(j) || passes_zero(j - 1)) continue;
      double width = infinity;
      for (const std::size_t step : {std::size_t{1}, ~std::size_t{0}}) {
        std::size_t k = j + step;
        const auto gap = [&] { return std::abs(samples_[k].x - samples_[j].x); };
        while (k < n && size(k) >= size(j) && size(k) < 2 * size(j) && gap() < range_ / 8)
          k += step;
        if (k >= n || !(size(k) >= 2 * size(j))) continue;
        width = std::min(width, gap() * size(j) / (size(k) - size(j)));
      }
      // A zero at an end, or at a known crossing, is no peak.
      const bool is_beside_jump = samples_[j].before_jump || (j > 0 && samples_[j - 1].before_jump);
      const bool is_edge = j == 0 || j + 1 == n || is_beside_jump;
      const double blur = 1024 * epsilon * std::max(std::abs(samples_[j].x), range_);
      if (width > blur) {
        add_peak(samples_[j].x, width);
      } else if (!is_edge) {
        new_crossings_.push_back(
            {samples_[j].x, std::max(width, resolution(samples_[j].x, path_))});
      }
    }
  }

  void add_peak(double at, double width) {
    if (width < widest_peak * range_) found_.peaks.push_back({at, width});
  }

  /// A run of samples within rounding of the locus is one multiple zero.
  void take_noisy_zeros() {
    for (std::size_t first = 0; first < samples_.size(); ++first) {
      if (!samples_[first].in_noise) continue;
      std::size_t last = first;
      while (last + 1 < samples_.size() && samples_[last + 1].in_noise) ++last;
      const double lo = samples_[first - (first > 0 ? 1 : 0)].x;
      const double hi = samples_[std::min(last + 1, samples_.size() - 1)].x;
      const double blur = std::max(samples_[last].x - samples_[first].x, resolution(lo, path_));
      const double middle = (samples_[first].x + samples_[last].x) / 2;
      if (first > 0 && last + 1 < samples_.size() && last > first) {
        const bool at_origin = lo < 0 && hi > 0 && std::abs(middle) <= blur;
        new_crossings_.push_back({at_origin ? 0 : vertex_of_parabola(middle, blur), blur});
      }
      first = last;
    }
  }

  /// Newton's step for w' = 0, from differences of the fourth order well outside the noise.
  [[nodiscard]] double vertex_of_parabola(double x, double blur) const {
    const double h = std::min({4096 * blur, (x - path_.lo) / 4, (path_.hi - x) / 4});
    const Array w =
        path_.sites(std::array{x - 2 * h, x - h, x, x + h, x + 2 * h}).values(switch_.value);
    const Complex first = 8.0 * (w[3] - w[1]) - (w[4] - w[0]);
    const Complex second = 16.0 * (w[3] + w[1]) - (w[4] + w[0]) - 30.0 * w[2];
    const double step = -h * (first / second).real();
    return std::abs(step) <= blur ? x + step : x;
  }

  /// Whether the chord of interval j has its point nearest to 0 inside, and near.
  [[nodiscard]] bool passes_zero(std::size_t j) const {
    if (!is_interval(j)) return false;
    const Complex a = samples_[j].w;
    const Complex b = samples_[j + 1].w;
    const double rise = modulus(b - a);
    if (!(rise > std::min(modulus(a), modulus(b)) / 2)) return false;
    return along((b - a) / rise, a) <= 0 && along((b - a) / rise, b) >= 0;
  }

  void add_brackets(std::size_t j, std::vector<Bracket>& brackets) const {
    const Sample& a = samples_[j];
    const Sample& b = samples_[j + 1];
    const auto add = [&](Complex direction, double level) {
      brackets.push_back({a.x, b.x, along(direction, a.w) - level, along(direction, b.w) - level,
                          direction, level});
    };
    const double sense = b.w.real() > a.w.real() ? 1 : -1;
    const double least = std::min(a.w.real(), b.w.real());
    const double most = std::max(a.w.real(), b.w.real());
    if (seeks_zeros()) {
      if (passes_zero(j)) add((b.w - a.w) / modulus(b.w - a.w), 0);
    } else if (switch_.locus == Locus::cut) {
      if ((a.w.imag() < 0) != (b.w.imag() < 0) && least < 0) add({0, a.w.imag() < 0 ? 1. : -1.}, 0);
    } else if (switch_.locus == Locus::levels) {
      auto level = std::lower_bound(switch_.levels.begin(), switch_.levels.end(), least);
      for (; least < most && level != switch_.levels.end() && *level <= most; ++level) {
        add(sense, sense * *level);
      }
    } else if (least < most) {
      const double count = std::floor(most) - std::ceil(least) + 1;
      if (count + brackets.size() > most_crossings) {
        found_.complete = false;
        return;
      }
      for (int k = 0; k < count; ++k) add(sense, sense * (std::ceil(least) + k));
    }
  }

  /// All the brackets advance together, so that a step is one call of the switch.
  void close(std::vector<Bracket>& brackets) const {
    std::vector<Bracket*> open;
    open.reserve(brackets.size());
    for (Bracket& bracket : brackets) open.push_back(&bracket);
    std::vector<double> x;
    while (true) {
      std::erase_if(open, [&](const Bracket* b) { return b->is_closed(resolution(0, path_)); });
      if (open.empty()) return;
      x.clear();
      for (const Bracket* bracket : open) {
        for (const double trial : bracket->trials()) x.push_back(trial);
      }
      const Array w = path_.sites(x).values(switch_.value);
      for (std::size_t k = 0; k < x.size(); ++k) open[k / 4]->narrow(x[k], w[k]);
    }
  }

  void take_crossings() {
    std::vector<Bracket> brackets;
    for (std::size_t j = 0; j + 1 < samples_.size(); ++j) {
      if (is_interval(j) && !(samples_[j].in_noise && samples_[j + 1].in_noise)) {
        add_brackets(j, brackets);
      }
    }
    if (!brackets.empty()) {
      close(brackets);
      std::vector<double> x(brackets.size());
      std::transform(brackets.begin(), brackets.end(), x.begin(), std::mem_fn(&Bracket::root));
      const Sites roots = path_.sites(x);
      const Array w = roots.values(switch_.value);
      const Array rounding = roots.values(switch_.rounding);
      for (std::size_t k = 0; k < x.size(); ++k) {
        // At a jump of the switch, its rounding is the jump.
        const double noise = std::fmin(modulus(rounding[k]) / brackets[k].slope,
                                       std::sqrt(epsilon) * brackets[k].first_width);
        const double blur = roundings * (noise + resolution(x[k], path_));
        const double miss = seeks_zeros() ? modulus(w[k]) / brackets[k].slope : 0;
        const bool is_jump = brackets[k].g_hi - brackets[k].g_lo > modulus(w[k]);
        miss > blur && !is_jump ? add_peak(x[k], miss) : new_crossings_.push_back({x[k], blur});
      }
    }
    merge_crossings();
  }

  /// Of crossings that rounding cannot tell apart, the sharpest stays.
  void merge_crossings() {
    if (new_crossings_.empty()) return;
    std::vector<Crossing> all = std::exchange(found_.crossings, {});
    all.insert(all.end(), new_crossings_.begin(), new_crossings_.end());
    std::stable_sort(all.begin(), all.end(), [](auto a, auto b) { return a.at < b.at; });
    for (const Crossing& next : all) {
      if (next.at - path_.lo <= next.blur || path_.hi - next.at <= next.blur) {
        found_.at_end = true;
      } else if (found_.crossings.empty() ||
                 next.at - found_.crossings.back().at > next.blur + found_.crossings.back().blur) {
        found_.crossings.push_back(next);
      } else if (2 * next.blur < found_.crossings.back().blur) {
        found_.crossings.back() = next;
      }
    }
  }

  const Switch<Function>& switch_;
  const Path& path_;
  Loci& found_;
  double range_;
  Array first_values_;
  std::vector<Sample> samples_;
  std::vector<double> curvatures_;
  std::optional<double> usual_distance_;
  std::vector<Crossing> new_crossings_;
  std::size_t work_ = 0;
};

}  // namespace

double distance_to_locus(Locus locus, std::span<const double> levels, Complex w) {
  switch (locus) {
    case Locus::cut:
      return w.real() < 0 ? std::abs(w.imag()) : modulus(w);
    case Locus::integers:
      return std::abs(w.real() - std::round(w.real()));
    case Locus::levels: {
      const auto above = std::lower_bound(levels.begin(), levels.end(), w.real());
      return std::min(above == levels.end() ? infinity : *above - w.real(),
                      above == levels.begin() ? infinity : w.real() - above[-1]);
    }
    default:
      return modulus(w);
  }
}

Loci find_loci(std::span<const Switch<Function>> switches, const Path& path) {
  Loci found;
  if (switches.empty()) return found;
  const std::vector<double> grid = first_grid(path);
  const Sites sites = path.sites(grid);
  for (const Switch<Function>& w : switches) SwitchSearch(w, path, found).run(grid, sites);
  return found;
}

}  // namespace csie
