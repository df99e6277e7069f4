// Rows and columns of a kernel through the dips of its guides (see core/structure.hpp). Each is a
// function of one point, whose landmarks show a peak that a grid of the kernel would step over.
#pragma once

#include "nystrom/periodic/basis.hpp"

namespace csie::nystrom::periodic {

struct NarrowFeatures {
  /// The height of those that may fall between m nodes.
  [[nodiscard]] double unseen(std::size_t m) const { return m < nodes ? height : 0; }

  /// This many nodes are sure to meet them all.
  std::size_t nodes = 0;
  double height = 0;
  /// The angles of the rows and of the columns that hold them, in Basis::pull_back.
  std::vector<double> targets;
  std::vector<double> sources;
};

NarrowFeatures find_narrow_features(const Kernel& k, const Basis& basis);

}  // namespace csie::nystrom::periodic
