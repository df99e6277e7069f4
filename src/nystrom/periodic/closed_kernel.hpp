// K on a closed contour by the prescribed-node rules, at m equispaced targets.
//
// Every target's Szegő rule uses the grid shifted by π/4m, and its anti-Szegő rule the grid shifted
// by 5π/4m, so one matrix of m × 2m samples serves both and never meets the diagonal. Half their
// difference estimates the quadrature error. It is blind to the modes of u beyond m/2, to a K u
// that m targets do not resolve, and to modes that both grids alias alike, so each of these is
// measured.
#pragma once

#include "nystrom/periodic/kernel_rule.hpp"

namespace csie::nystrom::periodic {

class ClosedKernel final : public KernelRule {
 public:
  ClosedKernel(const KernelTerms& terms, const Basis& basis, std::size_t components, std::size_t m,
               Rule rule, double accuracy);

  void add_product(View u, Slice image) const override;
  void add_adjoint_product(View y, Slice image) const override;
  [[nodiscard]] double error(View u, TermChoice choice) const override;
  [[nodiscard]] double error_in_mean(View u) const override;

 private:
  /// Equispaced angles that start at `shift`.
  struct Grid {
    Grid(std::size_t n, double shift);
    /// The values of a series' modes that a series of `kept` modes would hold.
    [[nodiscard]] Array values(View series, std::size_t components, std::size_t kept) const;
    /// series += factor times the modes of the values, as far as `kept` modes hold them.
    void add_series(double factor, Array values, std::size_t components, std::size_t kept,
                    Slice series) const;

    std::vector<double> angles;
    Array phases;  ///< e^{im shift}
  };

  /// Multiplies the values at the Szegő and the anti-Szegő sources by 2π/m times a share each.
  [[nodiscard]] Array weighted(Array values, std::array<double, 2> shares) const;
  /// K u and its errors at the targets.
  struct Inspection {
    Array between_rules;
    Array left_out;
    Array image;        ///< as a series
    double height = 0;  ///< of u
  };
  [[nodiscard]] Inspection inspect(View u, TermChoice choice) const;
  [[nodiscard]] double unresolved(View image) const;
  [[nodiscard]] double off_grid_error(View u, View image, TermChoice choice) const;

  std::size_t components_;
  std::array<double, 2> shares_;
  Grid targets_;
  Grid sources_;
  KernelMatrix matrix_;
  Grid fine_sources_;
  std::vector<double> odd_targets_;
  KernelMatrix odd_rows_;
};

}  // namespace csie::nystrom::periodic
