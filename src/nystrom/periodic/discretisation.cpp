#include "nystrom/periodic/discretisation.hpp"

#include <fmt/core.h>

#include <bit>

#include "core/numbers.hpp"
#include "nystrom/periodic/obstacle.hpp"
#include "nystrom/periodic/series_solution.hpp"

namespace csie::nystrom::periodic {
namespace {

/// A share below this that refinement does not halve is rounding.
constexpr double stagnant_share = 1e-9;

class SeriesProblem final : public DiscreteProblem {
 public:
  SeriesProblem(const Stages& stages, Stage stage, std::shared_ptr<const Setting> setting,
                const List<Function>& right_side)
      : stages_(stages),
        stage_(std::move(stage)),
        setting_(std::move(setting)),
        task_{.f = {}, .constraints = setting_->constraints} {
    const Equation& equation = *stages.equation();
    for (const auto& term : equation.prepare(problem::right_side(stages.reduced(), right_side))) {
      task_.f.parts.push_back(equation.basis()->approximate(term.value, term.key));
    }
    resolve_data(stages.options().nodes ? 0 : stages.options().tolerance / 8);
    std::size_t modes = 0;
    for (const auto& series : task_.f.parts) modes = std::max(modes, series.modes().size());
    stages.look_for_peaks(stage_, modes);
  }

  TrialSolution solve(double aim) override {
    latest_ = attempt(stages_, stage_, setting_->space, task_, aim);
    const std::size_t nullity = latest_.free.size();
    const double residual = norm(latest_.residual);
    solution_ = std::make_shared<SeriesSolution>(
        setting_,
        SeriesSolution::Series{std::move(latest_.u), task_.unit, std::move(latest_.free),
                               std::move(latest_.residual), latest_.residual_unit, trouble()});
    return {.u = solution_,
            .nodes = latest_.nodes,
            .nullity = nullity,
            .errors = latest_.budget,
            .condition_number = latest_.amplification * stage_.norm,
            .trusted = latest_.trusted,
            .is_zero = latest_.is_zero,
            .residual = residual,
            .defect = latest_.defect,
            .conflict = latest_.conflict,
            .missed_condition = fmt::format("conditions[{}]", latest_.missed_condition + 1)};
  }

  bool refine(double aim) override {
    const ErrorTerms& now = latest_.budget;
    const double allowed = std::max(aim / 4, std::max(now.floor(), now.truncation) / 2);
    const auto worth = [&](double share, double& before) {
      const bool stagnant =
          share > 0.5 * before && share < std::max(stagnant_share, 100 * now.floor());
      if (share <= allowed || stagnant) return false;
      before = share;
      return true;
    };
    bool turned = false;
    if (worth(now.right_side, before_.right_side)) {
      const bool can_lengthen = latest_.wants_terms &&
                                latest_.nodes < stages_.options().max_nodes &&
                                std::exchange(length_before_, latest_.nodes) != latest_.nodes;
      turned = resolve_data(2 * task_.level * allowed / now.right_side) || can_lengthen ||
               average_noise(now.right_side);
    }
    const bool kernel_in_doubt = !latest_.trusted && stage_.kernel.error > stage_.uncertainty / 4;
    if ((worth(now.quadrature, before_.quadrature) || kernel_in_doubt) &&
        stages_.refine_kernel(stage_)) {
      return true;
    }
    if (!latest_.trusted && stage_.a->truncation() < stage_.uncertainty / 4) return turned;
    // What cannot be refined any further makes a finer discretisation pointless.
    const double stuck = std::max(now.quadrature, turned ? 0 : now.right_side);
    return (now.residual > std::max(stuck / 2, 3 * now.rounding) &&
            worth(now.residual, before_.residual) && stages_.refine_core(stage_)) ||
           turned;
  }

  bool refine_solution() override { return stages_.refine_core(stage_); }

  [[nodiscard]] std::string obstacle() const override {
    Attempt latest = latest_;
    latest.nodes = stages_.options().nodes.value_or(latest.nodes);
    return periodic::obstacle(latest, {stages_, stage_, task_, solution_->series()});
  }

  [[nodiscard]] std::string advice_on_defect() const override {
    const bool too_bounded =
        setting_->space.basis().end_exponents() && stages_.dominant().index < 0;
    return too_bounded ? "u may have to be unbounded at an end" : "";
  }

 private:
  [[nodiscard]] Options sampling_limits() const {
    Options limited = stages_.options();
    if (limited.nodes) limited.max_nodes = std::bit_ceil(limited.max_nodes);
    limited.max_nodes = std::min(limited.max_nodes, stages_.equation()->range().most_samples);
    return limited;
  }

  /// Where the coefficients or f are unresolved for good.
  [[nodiscard]] std::optional<double> trouble() const {
    for (const fourier::Approximation& series : task_.f.parts) {
      if (series.at_noise() || latest_.budget.right_side <= stages_.options().tolerance ||
          2 * series.nodes() <= sampling_limits().max_nodes) {
        continue;
      }
      return setting_->space.basis().point_at(series.trouble().theta);
    }
    return stages_.dominant().trouble;
  }

  /// Samples f until its error is below `level` in scaled units, which are such that the larger of
  /// f and the conditions' values is 1. Returns whether that took new samples.
  bool resolve_data(double level) {
    const Options limited = sampling_limits();
    bool sampled = false;
    rescale();
    for (std::size_t i = 0; i < task_.f.parts.size(); ++i) {
      sampled = task_.f.parts[i].refine(level / task_.f.factors[i], limited, level) || sampled;
    }
    rescale();
    task_.level = level / 4;
    return sampled;
  }

  /// Returns whether it took new samples, which it does if that may be enough for the tolerance.
  bool average_noise(double share) {
    const double tolerance = stages_.options().tolerance;
    if (share < tolerance / 2 || share > 8 * tolerance) return false;
    bool sampled = false;
    for (auto& series : task_.f.parts) sampled = series.lessen_noise(stages_.options()) || sampled;
    return sampled;
  }

  void rescale() {
    const std::vector<double>& rows = stages_.dominant().row_scales;
    double size = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      size = std::max(size, rows[i] * task_.f.parts[i].scale());
    }
    for (const Constraint& constraint : task_.constraints) {
      size = std::max(size, size_demanded(constraint, setting_->space));
    }
    if (!(size < 1e300) || (size > 0 && size < 1e-300)) {
      throw InputError("",
                       "the solution is beyond the range of double precision; change the units");
    }
    task_.unit = size > 0 ? std::ldexp(1.0, std::ilogb(size)) : 1;
    task_.f.factors.clear();
    for (const double row : rows) task_.f.factors.push_back(row / task_.unit);
  }

  const Stages& stages_;
  Stage stage_;
  std::shared_ptr<const Setting> setting_;
  Task task_;
  Attempt latest_;
  std::shared_ptr<const SeriesSolution> solution_;
  /// Each share when it was last refined.
  ErrorTerms before_{infinity, infinity, infinity};
  std::size_t length_before_ = 0;
};

class SeriesDiscretisation final : public Discretisation {
 public:
  SeriesDiscretisation(const problem::Reduced& reduced, List<Function> right_side,
                       const std::vector<Condition>& conditions, const Options& options)
      : stages_(reduced, options), right_side_(std::move(right_side)) {
    VectorSpace space(stages_.equation()->basis(), stages_.dominant().column_scales);
    std::vector<Constraint> constraints =
        constraints_of(conditions, space, reduced.infinity, options);
    setting_ = std::make_shared<Setting>(
        Setting{stages_.equation(), std::move(space), reduced.infinity, std::move(constraints)});
    if (degeneracy().empty()) stage_ = stages_.first(options.tolerance);
  }

  [[nodiscard]] std::unique_ptr<DiscreteProblem> pose(
      const std::optional<List<Function>>& right_side) const override {
    return std::make_unique<SeriesProblem>(stages_, stage_.value(), setting_,
                                           right_side ? *right_side : right_side_);
  }
  [[nodiscard]] std::string degeneracy() const override { return stages_.dominant().degeneracy; }
  [[nodiscard]] std::shared_ptr<const DiscreteSolution> without_values() const override {
    return std::make_shared<SeriesSolution>(
        setting_, SeriesSolution::Series{.trouble = stages_.dominant().trouble});
  }

 private:
  Stages stages_;
  List<Function> right_side_;
  std::shared_ptr<const Setting> setting_;
  std::optional<Stage> stage_;  ///< none if the symbol vanishes
};

}  // namespace

std::shared_ptr<const Discretisation> discretise(const problem::Reduced& reduced,
                                                 const List<Function>& right_side,
                                                 const std::vector<Condition>& conditions,
                                                 const std::vector<NamedMeasure>& /*results*/,
                                                 const Options& options) {
  return std::make_shared<SeriesDiscretisation>(reduced, right_side, conditions, options);
}

}  // namespace csie::nystrom::periodic
