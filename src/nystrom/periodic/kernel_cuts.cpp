#include "nystrom/periodic/kernel_cuts.hpp"

#include "core/numbers.hpp"
#include "core/structure.hpp"
#include "fourier/fft.hpp"
#include "fourier/landmarks.hpp"
#include "fourier/series.hpp"

namespace csie::nystrom::periodic {
namespace {

/// Each cut is held to the dips of every guide, so more of them seldom show more.
constexpr std::size_t most_cuts = 8;
constexpr std::size_t coarsest_grid = 32;
/// A broad peak may mask a narrow one until it is resolved, so the grids go on to this one.
constexpr std::size_t searching_grid = 4096;
/// No kernel has more nodes.
constexpr std::size_t finest_grid = std::size_t{1} << 17U;
/// A grid this much finer than the last blind one samples a Gaussian near its top.
constexpr std::size_t margin = 8;
/// Relative to the cut. A formula that is 0/0 on the diagonal may be this noisy.
constexpr double faintest_feature = 1e-9;
/// The top half of the modes of a kink, a jump or a logarithm is more than this share of the miss.
constexpr double visible_share = 1.0 / 64;
/// An angle at which no usual formula is special.
constexpr double first_target = 0.7390851332;

enum class Along { row, column };

/// k as a function of one of its points, with the other fixed at an angle of the pull-back.
Function cut_of(const Kernel& k, Along along, const Basis& basis, double angle) {
  const double point = basis.point_at(angle);
  const Sites fixed = basis.sites(std::span(&point, 1));
  return basis.pull_back(wrapped(k, k.threads(), [&](const Kernel& g) {
    return [g, along, fixed](const Points& at, Slice values) {
      along == Along::row ? g(fixed, at, values) : g(at, fixed, values);
    };
  }));
}

struct Sight {
  double miss = 0;     ///< of the landmarks, by the series on a grid
  bool blind = false;  ///< whether the series shows no sign of it
};

Sight look(const Function& cut, const fourier::Landmarks& landmarks, std::size_t n, double shift) {
  Array modes(n);
  fourier::sample_on_grid(cut, shift, modes);
  const double scale = largest_modulus(modes);
  fourier::analyse(modes, modes);
  fourier::rotate(modes, -shift);
  const double miss = landmarks.worst_miss(modes, scale).size;
  if (miss <= faintest_feature * scale) return {};
  return {miss, sum_of_moduli(View(modes).subspan(n / 4, n / 2)) < visible_share * miss};
}

/// Finds the last grid that is blind to a feature of the cut. Returns whether it has landmarks.
bool search(const Function& cut, std::vector<double>& places, NarrowFeatures& features) {
  const fourier::Landmarks landmarks(cut);
  std::size_t blind = 0;
  bool missed = !landmarks.empty();
  for (std::size_t n = coarsest_grid;
       missed && n <= std::clamp(margin * blind, searching_grid, finest_grid); n *= 2) {
    missed = false;
    // One grid may meet a peak by luck, but not the one halfway between as well.
    for (const double steps : {3.0 / 7, 3.0 / 7 + 0.5}) {
      const Sight sight = look(cut, landmarks, n, steps * two_pi / n);
      missed = missed || sight.miss > 0;
      if (!sight.blind) continue;
      blind = n;
      features.height = std::max(features.height, sight.miss);
    }
  }
  features.nodes = std::max(features.nodes, margin * blind);
  if (blind > 0) places.insert(places.end(), landmarks.dips().begin(), landmarks.dips().end());
  return !landmarks.empty();
}

}  // namespace

NarrowFeatures find_narrow_features(const Kernel& k, const Basis& basis) {
  NarrowFeatures features;
  std::size_t cuts = 0;
  for (const Switch<Kernel>& w : structure_of(k).switches) {
    if (w.locus == Locus::cut || w.locus == Locus::integers) continue;
    const Kernel& guide = w.value;
    if (cuts >= most_cuts || features.nodes > finest_grid) break;
    const double source = fourier::lowest_point(cut_of(guide, Along::row, basis, first_target));
    const double target = fourier::lowest_point(cut_of(guide, Along::column, basis, source));
    if (search(cut_of(k, Along::row, basis, target), features.sources, features)) ++cuts;
    if (search(cut_of(k, Along::column, basis, source), features.targets, features)) ++cuts;
  }
  return features;
}

}  // namespace csie::nystrom::periodic
