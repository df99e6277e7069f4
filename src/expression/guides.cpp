#include "expression/guides.hpp"

#include "core/numbers.hpp"

namespace csie::expression {
namespace {

/// Each guide is a program of its own, so their product is the work. docs/limits.md states both.
constexpr std::size_t most_guides = 64;
constexpr std::size_t most_guided_operations = 4096;

std::optional<Id> guide_of(Graph& graph, Graph::Node node) {
  const Id a = node.operands[0];
  const Id b = node.operands[1];
  // An exponent that changes by less than 1 hides nothing.
  const auto of_exponent = [&](Id exponent) {
    return graph.make(Op::add, graph.constant(1),
                      graph.make(Op::abs, graph.make(Op::re, exponent)));
  };
  switch (node.op) {
    case Op::exp:
    case Op::sinh:
    case Op::cosh:
    case Op::tanh:
      return of_exponent(a);
    case Op::power:
      return of_exponent(graph.make(Op::multiply, b, graph.make(Op::log, a)));
    case Op::abs:
    case Op::sqrt:
      return graph.make(Op::abs, a);
    case Op::less:
    case Op::less_equal:
      return graph.make(Op::abs, graph.make(Op::subtract, a, b));
    default:
      return std::nullopt;
  }
}

}  // namespace

std::vector<Id> add_guides(Graph& graph, Id root) {
  const std::vector<Id> nodes = needed_nodes(graph, all_variables, {&root, 1});
  std::vector<Id> guides;
  if (nodes.size() > most_guided_operations) return guides;
  for (const Id id : nodes) {
    const std::optional<Id> guide = guide_of(graph, graph[id]);
    if (guide && std::ranges::find(guides, *guide) == guides.end()) guides.push_back(*guide);
    if (guides.size() == most_guides) break;
  }
  return guides;
}

double measure_rounding(const Program& program, const WidePoint& target, const WidePoint& source) {
  PointMachine machine(program, PointMachine::Constants::rounded);
  const auto disturbed = [&](long double step) {
    return machine.run({target.t * (1 + step), target.theta * (1 + step)},
                       {source.t * (1 - step), source.theta * (1 - step)},
                       [step, phase = 0.0](Op, Wide, Wide, Wide& result) mutable {
                         phase += 2.4;  // so that equal terms are not disturbed alike
                         result *= 1 + step * std::cos(phase);
                       });
  };
  return static_cast<double>(std::abs(disturbed(epsilon) - disturbed(-epsilon)));
}

}  // namespace csie::expression
