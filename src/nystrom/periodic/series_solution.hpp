// A solution as one series for each component.
#pragma once

#include "nystrom/discrete_solution.hpp"
#include "nystrom/periodic/conditions.hpp"

namespace csie::nystrom::periodic {

/// What all the solutions of one operator share.
struct Setting {
  std::shared_ptr<const Equation> equation;
  VectorSpace space;
  std::vector<Complex> infinity;
  std::vector<Constraint> constraints;
};

class SeriesSolution final : public DiscreteSolution {
 public:
  struct Series {
    /// Component i is unit * space.scale(i) times its series. Empty if there are no values.
    Array u{};
    double unit = 1;
    /// The same with 1/space.largest_scale() for a unit.
    linear::Columns free{};
    /// (f - A u)/|f|, and |f| in the units of u.
    Array residual{};
    double residual_unit = 1;
    std::optional<double> trouble{};
  };

  SeriesSolution(std::shared_ptr<const Setting> setting, Series series)
      : setting_(std::move(setting)), series_(std::move(series)) {}

  [[nodiscard]] View series() const { return series_.u; }

  [[nodiscard]] std::size_t components() const override { return space().components(); }
  [[nodiscard]] int index() const override { return setting_->equation->dominant().index; }
  [[nodiscard]] std::vector<Vertex> vertices() const override;
  [[nodiscard]] std::optional<Ends> ends() const override;
  [[nodiscard]] Portrait portrait() const override;
  [[nodiscard]] std::size_t piece_of(Complex /*point*/) const override { return 0; }
  [[nodiscard]] std::vector<PointOnPiece> spread_points(std::size_t count) const override;

  [[nodiscard]] Array values(View points, std::size_t component,
                             std::optional<std::size_t> free_function) const override;
  [[nodiscard]] Array running_integral(View points, std::size_t component) const override;
  [[nodiscard]] Array field(View z, std::size_t component) const override;
  [[nodiscard]] Complex measure(const Measure& measure, const std::string& key) const override;
  [[nodiscard]] double true_error(const List<Function>& exact) const override;
  [[nodiscard]] std::vector<Complex> unmet() const override;
  [[nodiscard]] std::vector<double> unmet_sizes() const override;
  [[nodiscard]] double size_of(const Measure& measure, const std::string& key) const override;

 private:
  [[nodiscard]] const VectorSpace& space() const { return setting_->space; }
  [[nodiscard]] View u(std::size_t i) const { return space().component(series_.u, i); }
  [[nodiscard]] double scale(std::size_t i) const { return series_.unit * space().scale(i); }

  std::shared_ptr<const Setting> setting_;
  Series series_;
};

}  // namespace csie::nystrom::periodic
