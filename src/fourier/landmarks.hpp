// The values of a function near the dips of its guides (see core/structure.hpp), which a series
// must match however narrow the feature there is.
#pragma once

#include <csie/function.hpp>
#include <vector>

#include "core/array.hpp"
#include "core/vectors.hpp"

namespace csie::fourier {

/// The angles of the least values of the guides of f, where they double within a short way.
std::vector<double> find_dips(const Function& f);

/// The angle at which a guide is least.
double lowest_point(const Function& guide);

class Landmarks {
 public:
  struct Miss {
    double size = 0;  ///< beyond the rounding of f
    double theta = 0;
  };

  /// A function without guides has none.
  explicit Landmarks(const Function& f);

  [[nodiscard]] bool empty() const { return angles_.empty(); }
  [[nodiscard]] const std::vector<double>& dips() const { return dips_; }
  /// `scale` is the size of f on the whole circle.
  [[nodiscard]] Miss worst_miss(View modes, double scale) const;

 private:
  std::vector<double> dips_;
  std::vector<double> angles_;
  Array values_;
  Array rounding_;
  std::vector<double> slack_;  ///< relative to the scale
};

}  // namespace csie::fourier
