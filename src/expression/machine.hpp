// The two ways to run a program: on blocks in double precision, and at one point in long double.
// A machine holds the registers of one call, so that a program may serve many threads.
#pragma once

#include <csie/function.hpp>

#include "core/array.hpp"
#include "expression/lanes.hpp"
#include "expression/program.hpp"

namespace csie::expression {

/// The most points in a block, fewer for a program that needs very many registers.
std::size_t block_width(const Program& program);

class BlockMachine {
 public:
  BlockMachine(const Program& program, std::size_t width);

  Lane& input(std::size_t which) { return slots_[which]; }
  /// Where an input that has to be rearranged may be kept.
  Register room_for_input(std::size_t which) { return room(program_.register_count + which); }
  /// Sets each pair of inputs to the points' t and theta. t is skipped unless it is among `used`.
  void load(const Points& points, Variables used);

  void run(std::size_t count);
  [[nodiscard]] const Lane& output(std::size_t which) const {
    return slots_[program_.output_slots[which]];
  }

 private:
  Register room(std::size_t which);

  const Program& program_;
  std::size_t stride_;
  Buffer<double> storage_;
  std::vector<Lane> slots_;
};

/// A point of a contour.
struct WidePoint {
  Wide t;
  long double theta = 0;
};

/// For a whole formula's program.
class PointMachine {
 public:
  enum class Constants : std::uint8_t {
    exact,
    /// As blocks have them, so that a pole which a block has met stays a pole.
    rounded,
  };

  PointMachine(const Program& program, Constants constants);

  Wide run(const WidePoint& target, const WidePoint& source);
  /// The same, and calls observe(op, a, b, result) after each step. It may change the result.
  template <class Observer>
  Wide run(const WidePoint& target, const WidePoint& source, Observer observe) {
    slots_[0] = target.t;
    slots_[1] = target.theta;
    slots_[2] = source.t;
    slots_[3] = source.theta;
    for (const Program::Step& step : program_.steps) {
      const auto [a, b, c] = step.operands;
      slots_[step.result] = apply(step.op, slots_[a], slots_[b], slots_[c]);
      observe(step.op, slots_[a], slots_[b], slots_[step.result]);
    }
    return slots_[program_.output_slots[0]];
  }

 private:
  const Program& program_;
  std::vector<Wide> slots_;
};

/// Evaluates again, in the range of long double, those values that are not finite: 1/(1 + e^(800t))
/// overflows only on the way. Throws InputError(key) where complex numbers were compared.
/// points_of(j) is the target and the source of values[j].
void rescue(const Program& program, const std::string& key, std::span<Complex> values,
            const std::function<std::pair<WidePoint, WidePoint>(std::size_t)>& points_of);

inline WidePoint widened(const Points& points, std::size_t j) {
  return {points.t[j], points.theta[j]};
}

}  // namespace csie::expression
