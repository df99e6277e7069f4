#include "solver/refinement.hpp"

#include <bit>

#include "core/numbers.hpp"
#include "core/options.hpp"
#include "solver/verdict.hpp"

namespace csie::solver {
namespace {

/// A defect or a conflict below this is taken for the rounding of the data.
constexpr double least_shortfall = 1e-12;
/// Where one is possible, the solve aims below it whatever the tolerance.
constexpr double decisive_aim = 1e-13;
/// A share below this that refinement does not halve is rounding.
constexpr double stagnant_share = 1e-9;

bool is_real(Shortfall shortfall) {
  return shortfall.size > std::max(least_shortfall, 20 * shortfall.explained);
}

class Refinement {
 public:
  Refinement(const Stages& stages, Stage stage, std::span<const Constraint> constraints,
             const List<Function>& right_side, detail::SolutionData& solution)
      : stages_(stages),
        stage_(std::move(stage)),
        solution_(solution),
        task_{.f = {}, .constraints = constraints},
        aim_(stages.options().nodes ? 0 : stages.options().tolerance) {
    const nystrom::Equation& equation = *stages.equation();
    for (const auto& term : equation.prepare(problem::right_side(stages.reduced(), right_side))) {
      task_.f.parts.push_back(equation.basis()->approximate(term.value, term.key));
    }
    if (std::ssize(stage_.null_space()) > stages.dominant().index) {
      aim_ = std::min(aim_, decisive_aim);
    }
    resolve_data(aim_ / 8);
    std::size_t modes = 0;
    for (const auto& series : task_.f.parts) modes = std::max(modes, series.modes().size());
    stages.look_for_peaks(stage_, modes);
  }

  void run() {
    Attempt latest = try_once();
    if (latest.overdetermined && (aim_ > decisive_aim || stage_.accuracy > 0)) {
      aim_ = std::min(aim_, decisive_aim);
      if (stage_.accuracy > 0) stage_ = stages_.finest(stage_);
      resolve_data(aim_ / 8);
      latest = try_once();
    }
    std::optional<Attempt> best;
    while (!is_unsolvable(latest)) {
      const bool again = latest.estimate() > aim_ && turn_knobs(latest);
      if (!best || latest.estimate() <= 2 * best->estimate() ||
          latest.free.size() != best->free.size()) {
        best = std::move(latest);
      }
      if (!again) return conclude(std::move(*best), {stages_, stage_, task_}, solution_);
      latest = try_once();
    }
    refuse(std::move(latest), solution_);
  }

 private:
  /// Samples f until its error is below `level` in scaled units, which are such that the larger of
  /// f and the conditions' values is 1. Returns whether that took new samples.
  bool resolve_data(double level) {
    Options limited = stages_.options();
    if (limited.nodes) limited.max_nodes = std::bit_ceil(limited.max_nodes);
    limited.max_nodes = std::min(limited.max_nodes, stages_.equation()->range().most_samples);
    const std::vector<double>& rows = stages_.dominant().row_scales;
    bool sampled = false;
    rescale();
    for (std::size_t i = 0; i < rows.size(); ++i) {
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
      size = std::max(size, size_demanded(constraint, solution_.space));
    }
    if (!(size < 1e300) || (size > 0 && size < 1e-300)) {
      throw InputError("",
                       "the solution is beyond the range of double precision; change the units");
    }
    task_.unit = size > 0 ? std::ldexp(1.0, std::ilogb(size)) : 1;
    task_.f.factors.clear();
    for (const double row : rows) task_.f.factors.push_back(row / task_.unit);
  }

  Attempt try_once() {
    Attempt result = attempt(stages_, stage_, solution_.space, task_, aim_);
    report(stages_.options(), {"solving", result.nodes, result.estimate()});
    return result;
  }

  /// A defect must also outlast a finer discretisation, which a merely unresolved one would not.
  bool is_unsolvable(Attempt& latest) {
    if (is_real(latest.conflict)) return true;
    while (is_real(latest.defect)) {
      const double before = latest.defect.size;
      if (!stages_.refine_core(stage_)) return false;
      latest = try_once();
      if (is_real(latest.defect) && latest.defect.size > 0.9 * before) return true;
    }
    return false;
  }

  /// Returns whether anything was refined.
  bool turn_knobs(const Attempt& latest) {
    const Budget& now = latest.budget;
    const double allowed = std::max(aim_ / 4, std::max(now.floor(), now.cut) / 2);
    const auto worth = [&](double share, double& before) {
      const bool stagnant =
          share > 0.5 * before && share < std::max(stagnant_share, 100 * now.floor());
      if (share <= allowed || stagnant) return false;
      before = share;
      return true;
    };
    bool turned = false;
    if (worth(now.data, before_.data)) {
      const bool can_lengthen = latest.wants_terms && latest.nodes < stages_.options().max_nodes &&
                                std::exchange(length_before_, latest.nodes) != latest.nodes;
      turned = resolve_data(2 * task_.level * allowed / now.data) || can_lengthen ||
               average_noise(now.data);
    }
    const bool kernel_in_doubt = !latest.trusted && stage_.kernel.error > stage_.uncertainty / 4;
    if ((worth(now.kernel, before_.kernel) || kernel_in_doubt) && stages_.refine_kernel(stage_)) {
      return true;
    }
    if (!latest.trusted && stage_.a->truncation() < stage_.uncertainty / 4) return turned;
    // What cannot be refined any further makes a finer discretisation pointless.
    const double stuck = std::max(now.kernel, turned ? 0 : now.data);
    return (now.core > std::max(stuck / 2, 3 * now.rounding) && worth(now.core, before_.core) &&
            stages_.refine_core(stage_)) ||
           turned;
  }

  const Stages& stages_;
  Stage stage_;
  detail::SolutionData& solution_;
  Task task_;
  double aim_;
  /// Each share when it was last refined.
  Budget before_{infinity, infinity, infinity};
  std::size_t length_before_ = 0;
};

}  // namespace

void refine(const Stages& stages, Stage stage, std::span<const Constraint> constraints,
            const List<Function>& right_side, detail::SolutionData& solution) {
  Refinement(stages, std::move(stage), constraints, right_side, solution).run();
}

}  // namespace csie::solver
