#include "expression/machine.hpp"

#include <algorithm>

#include "core/numbers.hpp"

namespace csie::expression {
namespace {

/// Points in all the registers together, which comes to 16 MB.
constexpr std::size_t register_budget = std::size_t{1} << 20U;
constexpr std::size_t doubles_per_cache_line = 8;

}  // namespace

std::size_t block_width(const Program& program) {
  const std::size_t registers = program.register_count + program.input_count + 1;
  return std::clamp(register_budget / registers, std::size_t{1}, widest_block);
}

// One more cache line keeps the arrays from lying multiples of 4 KB apart, where a load waits for
// an unrelated store.
BlockMachine::BlockMachine(const Program& program, std::size_t width)
    : program_(program),
      stride_(((width - 1) / doubles_per_cache_line + 2) * doubles_per_cache_line),
      storage_(2 * stride_ * (program.register_count + program.input_count)),
      slots_(program.first_register() + program.register_count) {
  Lane* slot = slots_.data() + program.input_count;
  for (const Complex& constant : program.rounded_constants) {
    const auto* parts = reinterpret_cast<const double*>(&constant);
    *slot++ = {parts, constant.imag() == 0 ? nullptr : parts + 1, true};
  }
}

Register BlockMachine::room(std::size_t which) {
  double* first = storage_.data() + 2 * stride_ * which;
  return {first, first + stride_};
}

void BlockMachine::load(const Points& points, Variables used) {
  const Lane theta{points.theta.data()};
  const bool needs_t = (used & (only(Op::t) | only(Op::s))) != 0;
  const Lane t = needs_t ? split(points.t, room_for_input(0)) : theta;
  for (std::size_t j = 0; j < program_.input_count; ++j) slots_[j] = j % 2 == 0 ? t : theta;
}

void BlockMachine::run(std::size_t count) {
  const std::size_t first_register = program_.first_register();
  for (const Program::Step& step : program_.steps) {
    const auto [a, b, c] = step.operands;
    slots_[step.result] =
        apply(step.op, slots_[a], slots_[b], slots_[c], room(step.result - first_register), count);
  }
}

PointMachine::PointMachine(const Program& program, Constants constants)
    : program_(program), slots_(program.first_register() + program.register_count) {
  for (std::size_t j = 0; j < program.constants.size(); ++j) {
    const bool rounded =
        constants == Constants::rounded && std::isnormal(std::abs(program.rounded_constants[j]));
    slots_[program.input_count + j] =
        rounded ? Wide(program.rounded_constants[j]) : program.constants[j];
  }
}

Wide PointMachine::run(const WidePoint& target, const WidePoint& source) {
  return run(target, source, [](auto&&...) {});
}

void rescue(const Program& program, const std::string& key, std::span<Complex> values,
            const std::function<std::pair<WidePoint, WidePoint>(std::size_t)>& points_of) {
  PointMachine machine(program, PointMachine::Constants::rounded);
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (csie::is_finite(values[j])) continue;
    bool compared_complex = false;
    const auto [target, source] = points_of(j);
    const Wide value = machine.run(target, source, [&](Op op, Wide a, Wide b, Wide result) {
      compared_complex |=
          needs_real_operands(op) && is_finite(a) && is_finite(b) && !is_finite(result);
    });
    if (compared_complex && !is_finite(value)) {
      throw InputError(key,
                       "complex numbers have no order, so <, >, min, max and atan2 need real "
                       "arguments; use re(), im(), abs() or theta");
    }
    values[j] = Complex(value);
  }
}

}  // namespace csie::expression
