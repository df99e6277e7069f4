#include "expression/builtins.hpp"

#include <algorithm>
#include <numbers>

#include "expression/wording.hpp"

namespace csie::expression {
namespace {

using Recipe = Builtin::Recipe;

constexpr auto builtins = std::to_array<Builtin>({
    {"t", Op::t},
    {"theta", Op::theta},
    {"s", Op::s},
    {"sigma", Op::sigma},
    {"pi", Op::constant, Recipe::pi},
    {"e", Op::constant, Recipe::e},
    {"i", Op::constant, Recipe::i},
    {"exp", Op::exp},
    {"log", Op::log},
    {"ln", Op::log},
    {"log10", Op::log, Recipe::log10},
    {"log2", Op::log, Recipe::log2},
    {"sqrt", Op::sqrt},
    {"abs", Op::abs},
    {"arg", Op::im, Recipe::arg},
    {"sign", Op::abs, Recipe::sign},
    {"re", Op::re},
    {"im", Op::im},
    {"conj", Op::conj},
    {"min", Op::less, Recipe::min},
    {"max", Op::less, Recipe::max},
    {"if", Op::select},
    {"sin", Op::sin},
    {"cos", Op::cos},
    {"tan", Op::tan},
    {"cot", Op::tan, Recipe::reciprocal},
    {"sec", Op::cos, Recipe::reciprocal},
    {"csc", Op::sin, Recipe::reciprocal},
    {"sinh", Op::sinh},
    {"cosh", Op::cosh},
    {"tanh", Op::tanh},
    {"coth", Op::tanh, Recipe::reciprocal},
    {"sech", Op::cosh, Recipe::reciprocal},
    {"csch", Op::sinh, Recipe::reciprocal},
    {"asin", Op::asin},
    {"acos", Op::acos},
    {"atan", Op::atan},
    {"atan2", Op::atan2},
    {"acot", Op::atan, Recipe::of_reciprocal},
    {"asec", Op::acos, Recipe::of_reciprocal},
    {"acsc", Op::asin, Recipe::of_reciprocal},
    {"asinh", Op::asinh},
    {"acosh", Op::acosh},
    {"atanh", Op::atanh},
    {"acoth", Op::atanh, Recipe::of_reciprocal},
    {"asech", Op::acosh, Recipe::of_reciprocal},
    {"acsch", Op::asinh, Recipe::of_reciprocal},
});

/// As MATLAB, NumPy and some books spell them.
constexpr auto foreign_names = std::to_array<Builtin>({
    {"real", Op::re},
    {"imag", Op::im},
    {"angle", Op::im, Recipe::arg},
    {"sgn", Op::abs, Recipe::sign},
    {"conjugate", Op::conj},
    {"minimum", Op::less, Recipe::min},
    {"maximum", Op::less, Recipe::max},
    {"where", Op::select},
    {"pow", Op::power},
    {"power", Op::power},
    {"cosec", Op::sin, Recipe::reciprocal},
});

const Builtin* find_exactly(std::span<const Builtin> table, std::string_view name) {
  const auto found = std::find_if(table.begin(), table.end(),
                                  [&](const Builtin& builtin) { return builtin.name == name; });
  return found == table.end() ? nullptr : &*found;
}

Id make_extreme(Graph& graph, std::span<const Id> operands, bool least) {
  Id extreme = operands[0];
  for (const Id other : operands.subspan(1)) {
    const Id beats =
        least ? graph.make(Op::less, other, extreme) : graph.make(Op::less, extreme, other);
    extreme = graph.make(Op::re, graph.make(Op::select, beats, other, extreme));
  }
  return extreme;
}

}  // namespace

Id Builtin::make(Graph& graph, std::span<const Id> operands) const {
  const auto operand = [&](std::size_t j) { return j < operands.size() ? operands[j] : 0; };
  const auto reciprocal = [&](Id id) { return graph.make(Op::divide, graph.constant(1), id); };
  const Id x = operand(0);
  switch (recipe) {
    case Recipe::plain:
      return arity(op) == 0 ? Graph::variable(op) : graph.make(op, x, operand(1), operand(2));
    case Recipe::reciprocal:
      return reciprocal(graph.make(op, x));
    case Recipe::of_reciprocal:
      return graph.make(op, reciprocal(x));
    case Recipe::pi:
      return graph.constant(std::numbers::pi_v<long double>);
    case Recipe::e:
      return graph.constant(std::numbers::e_v<long double>);
    case Recipe::i:
      return graph.constant({0, 1});
    case Recipe::log10:
      return graph.make(Op::divide, graph.make(op, x),
                        graph.constant(std::numbers::ln10_v<long double>));
    case Recipe::log2:
      return graph.make(Op::divide, graph.make(op, x),
                        graph.constant(std::numbers::ln2_v<long double>));
    case Recipe::arg:
      return graph.make(Op::atan2, graph.make(Op::im, x), graph.make(Op::re, x));
    case Recipe::sign:
      return graph.make(Op::select, x, graph.make(Op::divide, x, graph.make(Op::abs, x)), x);
    case Recipe::min:
    case Recipe::max:
      return make_extreme(graph, operands, recipe == Recipe::min);
  }
  throw std::logic_error("not a Recipe");
}

const Builtin* find_builtin(std::string_view name) {
  std::string spelling = name.size() == 1 ? std::string(name) : lower_case(name);
  if (spelling.starts_with("arc")) spelling.erase(1, 2);  // arcsin is asin
  if (const Builtin* builtin = find_exactly(builtins, spelling)) return builtin;
  return find_exactly(foreign_names, spelling);
}

bool is_reserved(std::string_view name) { return find_exactly(builtins, name) != nullptr; }

std::vector<std::string_view> function_names() {
  std::vector<std::string_view> names;
  for (const Builtin& builtin : builtins) {
    if (builtin.arguments() > 0) names.push_back(builtin.name);
  }
  return names;
}

std::vector<std::string_view> variable_names(Variables variables) {
  std::vector<std::string_view> names;
  for (const Builtin& builtin : builtins) {
    if (builtin.op < Op::constant && (variables & only(builtin.op)) != 0) {
      names.push_back(builtin.name);
    }
  }
  return names;
}

}  // namespace csie::expression
