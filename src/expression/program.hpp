// A part of the graph as a list of steps on numbered slots: inputs, then constants, then registers.
#pragma once

#include <csie/types.hpp>
#include <span>
#include <string>

#include "expression/graph.hpp"

namespace csie::expression {

/// The inputs of a whole formula's program.
inline constexpr std::array<Id, 4> all_variables{Graph::variable(Op::t), Graph::variable(Op::theta),
                                                 Graph::variable(Op::s),
                                                 Graph::variable(Op::sigma)};

struct Program {
  /// The result's slot is never an operand's.
  struct Step {
    Op op;
    std::uint32_t result;
    std::array<std::uint32_t, 3> operands;
  };

  /// The steps from the nodes `inputs` to the nodes `outputs`. A register is reused once it is
  /// dead.
  Program(const Graph& graph, std::span<const Id> inputs, std::span<const Id> outputs);

  [[nodiscard]] std::size_t first_register() const { return input_count + constants.size(); }

  std::size_t input_count = 0;
  std::vector<Wide> constants;
  std::vector<Complex> rounded_constants;
  std::size_t register_count = 0;
  std::vector<Step> steps;
  std::vector<std::uint32_t> output_slots;
};

/// The nodes that `outputs` need, each after its operands, down to but without those of `given`.
std::vector<Id> needed_nodes(const Graph& graph, std::span<const Id> given,
                             std::span<const Id> outputs);

}  // namespace csie::expression
