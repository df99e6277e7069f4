#include "nystrom/periodic/attempt.hpp"

#include "core/numbers.hpp"

namespace csie::nystrom::periodic {
namespace {

/// A null vector is never trusted to better than this, nor doubted by more than this.
constexpr double least_noise = 1e-13;
constexpr double most_noise = 1e-6;

/// f - A u for u = rough + core, before |A⁺| multiplies it.
struct Misfit {
  Array residual;
  ErrorTerms budget;
  VectorSpace::Height height;
};

class Solve {
 public:
  Solve(const Stages& stages, Stage& stage, const VectorSpace& space, const Task& task)
      : dominant_(stages.dominant()),
        stage_(stage),
        space_(space),
        task_(task),
        most_(stages.options().max_nodes),
        split_(stage.a->split(task.f, task.level, most_)) {}

  Attempt operator()(double aim) {
    Attempt result;
    result.unit = task_.unit;
    Array core = least_squares(aim);
    const double inverse_norm = 1 / stage_.factors.subspace.smallest_singular_value();
    double doubt = inverse_norm * stage_.uncertainty;
    if (doubt > 0.05) doubt = inverse_norm * stage_.sharp_uncertainty();
    result.trusted = stage_.factors.complete && doubt < 0.5;
    result.amplification = 2 * inverse_norm / (1 - std::min(doubt, 0.5));

    result.u = split_.rough.empty() ? Array(core.size(), 0.0) : std::move(split_.rough);
    space_.add(1, core, result.u);
    const Choice choice = apply_conditions(result, core);
    Misfit misfit = misfit_of(result.u, core, split_.rest);
    misfit.budget.right_side = split_.unseen + split_.dropped;
    misfit.budget.residual += split_.spilled;
    misfit.budget.rounding += epsilon * split_.size;
    judge_solvability(misfit, choice, result);
    result.amplification *= std::hypot(1, choice.sensitivity);
    account(misfit, choice, result);
    return result;
  }

 private:
  Array least_squares(double aim) {
    linear::Subspace& subspace = stage_.factors.subspace;
    const double condition = stage_.norm / subspace.smallest_singular_value();
    const double allowed = aim / (16 * condition) * split_.size;
    const double rounding = epsilon * std::max(split_.size, norm(split_.rest));
    linear::Subspace::Run run = subspace.start(split_.rest);
    outcome_ = subspace.improve(run, std::max(allowed / 4, rounding));
    // The run minimises a mean square, and it is the largest value that counts.
    const double excess = allowed > rounding ? stage_.a->height(run.residual) / allowed : 0;
    if (excess > 1 && outcome_ == linear::Outcome::converged) {
      outcome_ = subspace.improve(run, std::max(norm(run.residual) / (2 * excess), rounding));
    }
    return subspace.solution(run);
  }

  [[nodiscard]] Misfit misfit_of(View u, View core, View rest) const {
    Misfit misfit{stage_.a->apply(core), {}, space_.height(u)};
    multiply(misfit.residual, -1);
    add_multiple(1, rest, misfit.residual);
    const double height = misfit.height.scaled;
    misfit.budget = {
        .quadrature = stage_.kernel.error_on(u),
        .residual = stage_.a->height(misfit.residual) + stage_.a->truncation() * height,
        .coefficients = dominant_.error * height,
        .rounding = epsilon * stage_.norm * std::max(height, norm(core))};
    return misfit;
  }

  Choice apply_conditions(Attempt& result, Array& core) {
    for (const Array& z : stage_.null_space()) {
      const Misfit misfit = misfit_of(z, z, {});
      if (misfit.budget.total() <= null_budget_.total() * misfit.height.scaled) continue;
      null_budget_ = {};
      add_share(1 / misfit.height.scaled, misfit.budget, null_budget_);
    }
    const double noise = 4 * result.amplification * null_budget_.total();
    null_is_known_ = noise <= most_noise;
    Choice choice = choose(space_, task_.constraints, result.u, task_.unit, stage_.null_space(),
                           std::clamp(noise, least_noise, most_noise));
    if (choice.correction.empty()) return choice;
    add_multiple(1, choice.correction, core);
    space_.add(1, choice.correction, result.u);
    return choice;
  }

  void judge_solvability(Misfit& misfit, const Choice& choice, Attempt& result) const {
    const bool has_cokernel = std::ssize(stage_.null_space()) > dominant_.index;
    result.overdetermined = has_cokernel || choice.redundant;
    const double unit = split_.size > 0 ? split_.size : stage_.norm * misfit.height.scaled;
    result.residual = std::move(misfit.residual);
    result.residual_unit = unit;
    if (unit > 0) multiply(result.residual, 1 / unit);
    // A singular value that was taken for zero must lie far below the others.
    const bool clear_cut = result.trusted && (stage_.null_space().empty() ||
                                              stage_.zero * result.amplification < 1e-4);
    if (!has_cokernel || unit == 0 || outcome_ != linear::Outcome::optimal || !clear_cut) return;
    const ErrorTerms& budget = misfit.budget;
    const double unseen = budget.right_side + budget.quadrature + budget.floor() + split_.spilled +
                          stage_.a->truncation() * misfit.height.scaled;
    result.defect = {norm(result.residual), unseen / unit, misfit.budget.residual};
    misfit.budget.residual = split_.spilled + stage_.a->truncation() * misfit.height.scaled;
  }

  void account(const Misfit& misfit, const Choice& choice, Attempt& result) const {
    result.free = choice.free;
    result.wants_terms = split_.dropped > split_.unseen;
    result.is_zero = misfit.height.scaled == 0;

    const double height = result.is_zero ? 1 : misfit.height.physical;
    add_share(result.amplification / height, misfit.budget, result.budget);
    if (result.defect.as_error) *result.defect.as_error *= result.amplification / height;
    if (!choice.free.empty()) add_share(result.amplification, null_budget_, result.budget);

    double weights = 0;
    for (const Constraint& constraint : task_.constraints) {
      weights =
          std::max(weights, constraint.functional.error / constraint.functional.norm + epsilon);
    }
    weights *= misfit.height.scaled;
    result.budget.conditions = choice.sensitivity * weights / height;
    if (result.trusted && null_is_known_) {
      result.conflict = {choice.mismatch / height, result.budget.total() + weights / height};
    } else {
      result.budget.conditions += choice.mismatch / height;
    }
    result.missed_condition = choice.missed;
    result.is_zero = result.is_zero && choice.mismatch == 0;

    result.nodes = std::min(space_.length(result.u), most_);
    if (space_.length(result.u) <= most_) return;
    Array kept = space_.resized(result.u, most_);
    space_.add(-1, kept, result.u);
    result.budget.truncation = 1.5 * space_.height(result.u).physical / height;
    result.u = std::move(kept);
  }

  static void add_share(double factor, const ErrorTerms& from, ErrorTerms& to) {
    to.right_side += factor * from.right_side;
    to.quadrature += factor * from.quadrature;
    to.residual += factor * from.residual;
    to.coefficients += factor * from.coefficients;
    to.rounding += factor * from.rounding;
  }

  const DominantPart& dominant_;
  Stage& stage_;
  const VectorSpace& space_;
  const Task& task_;
  std::size_t most_;
  Split split_;
  linear::Outcome outcome_ = linear::Outcome::converged;
  ErrorTerms null_budget_;  ///< of the worst null vector, over its height
  bool null_is_known_ = true;
};

}  // namespace

Attempt attempt(const Stages& stages, Stage& stage, const VectorSpace& space, const Task& task,
                double aim) {
  return Solve(stages, stage, space, task)(aim);
}

}  // namespace csie::nystrom::periodic
