// A function on the unit circle, sampled until its Fourier series meets a tolerance.
//
// The first grid has 1024 points, so that narrow features are seen, and is shifted off the round
// angles at which a formula may be 0/0. Each doubling keeps the samples that it has. The error is
// the extrapolated tail of the series (see decay.hpp), checked against the function at irrational
// angles and at its landmarks.
#pragma once

#include <csie/function.hpp>
#include <string>

#include "core/array.hpp"
#include "fourier/landmarks.hpp"
#include "fourier/trouble.hpp"

namespace csie::fourier {

/// How messages name the function and a place on its contour.
struct Naming {
  std::string key{};
  /// By default "theta = 0.7".
  std::function<std::string(double)> place{};
};

class Approximation {
 public:
  /// Samples the first grid. NaN or infinity, now or later, is an InputError that gives its place.
  Approximation(Function f, Naming naming);

  /// Doubles the grid until error() <= max(target, relative_target scale()), at_noise(), or the
  /// next grid would exceed max_nodes. Returns whether it took new samples. Only Options::max_nodes
  /// and Options::progress are used.
  bool refine(double target, const Options& options, double relative_target = 0);

  /// At noise, takes more samples, over which the noise of each mode averages out. Returns whether
  /// it did.
  bool lessen_noise(const Options& options);

  /// In FFT order, and a power of two of them. Modes that hold only rounding noise are dropped.
  [[nodiscard]] std::span<const Complex> modes() const;
  [[nodiscard]] const std::string& key() const { return naming_.key; }
  /// The largest |f| seen.
  [[nodiscard]] double scale() const { return scale_; }
  /// An estimate from above of max |f - series|, the noise of f's own evaluation included.
  [[nodiscard]] double error() const { return error_; }
  /// Whether error() is rounding noise, which more samples would not lessen.
  [[nodiscard]] bool at_noise() const { return at_noise_; }
  /// At noise, the mean size of a mode that holds nothing else.
  [[nodiscard]] double noise() const { return noise_; }
  /// The number of samples taken.
  [[nodiscard]] std::size_t nodes() const { return nodes_; }
  /// The least M for which the modes with |m| > M sum to at most `level` in modulus.
  [[nodiscard]] std::size_t bandwidth(double level) const;
  /// The sum of the moduli of the modes with |m| > degree.
  [[nodiscard]] double tail(std::size_t degree) const;

  /// Zooms in on the place where the series fits worst. Meant for a function that is unresolved.
  [[nodiscard]] Trouble trouble() const;
  /// Throws InputError if trouble() is a pole. Otherwise says, for a not_converged message, such as
  /// "f is not resolved by 1048576 nodes: it jumps at theta = 0.7".
  [[nodiscard]] std::string explain() const;

 private:
  /// The series of the interpolant on a grid of n points, shifted by `shift`.
  [[nodiscard]] Array interpolate(std::size_t n, double shift);
  /// For a function that is its own series: a constant, or the interpolant of samples.
  void take_series(std::span<const Complex> modes);
  void double_grid();
  void assess();
  void chop(double noise);
  void check_off_grid();
  /// The samples of the modes with |m| >= degree.
  [[nodiscard]] Array high_pass(std::size_t degree) const;
  [[nodiscard]] std::string place(double theta) const;
  [[noreturn]] void refuse_value(double theta) const;

  Function f_;
  Naming naming_;
  Landmarks landmarks_;
  std::optional<double> unseen_feature_;  ///< where a landmark alone shows the series wrong
  Array spectrum_;                        ///< of all the samples
  Array chopped_;                         ///< at noise, what is left of it
  Buffer<double> sizes_;                  ///< of modes() by degree, over scale_
  std::size_t nodes_ = 0;
  double scale_ = 0;
  double error_ = 0;
  double noise_ = 0;
  double flat_top_ = 0;  ///< Decay::top times scale_ if the sizes were not falling, else 0
  bool trusted_ = true;
  bool at_noise_ = false;
};

}  // namespace csie::fourier
