// The isolated eigenvalues nearest a point.
//
// The trial space doubles, and the kernel's rule alternates between Szegő and anti-Szegő. An
// eigenvalue counts once its residual and its change from the level before are both far below its
// distance from the essential spectrum, which the false ones of a discretisation never are.
#pragma once

#include <csie/spectrum.hpp>

#include "spectrum/essential.hpp"

namespace csie::spectral {

struct Eigenvalues {
  std::vector<Complex> values;
  /// The largest error of a value, over the norm.
  double error = 0;
  /// About |A|, in balanced units.
  double norm = 0;
  std::size_t nodes = 0;
  /// Whether all eigenvalues of the discretisation were looked at.
  bool exhaustive = true;
  /// Why the error is what it is.
  std::string obstacle;
};

Eigenvalues nearest_eigenvalues(const std::shared_ptr<const periodic::EquationData>& data,
                                const EssentialSpectrum& essential, const SpectrumQuery& query,
                                const Options& options);

}  // namespace csie::spectral
