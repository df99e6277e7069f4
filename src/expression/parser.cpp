#include "expression/parser.hpp"

#include <fmt/core.h>

#include "core/limits.hpp"
#include "expression/advice.hpp"
#include "expression/builtins.hpp"
#include "expression/lexer.hpp"
#include "expression/wording.hpp"

namespace csie::expression {
namespace {

// One function for each rule of the grammar. descend() bounds the recursion.
class Parser {
 public:
  Parser(std::string_view text, const Context& context, const Names& parameters, Graph& graph)
      : text_(text), context_(context), parameters_(parameters), graph_(graph), lexer_(text) {}

  Id formula() {
    advance();
    const Id result = comparison();
    if (at(Symbol::close)) fail(token_, "this bracket closes none");
    if (!at(Symbol::end)) fail(token_, explain_unexpected(token_, text_));
    return result;
  }

 private:
  [[noreturn]] void fail(const Token& token, const std::string& cause) const {
    throw TextError(context_.key, token.offset, cause);
  }

  [[nodiscard]] bool at(Symbol symbol) const { return token_.symbol == symbol; }

  Token advance() {
    if (graph_.size() > most_operations) {
      fail(token_, fmt::format("the formulas have more than {} operations", most_operations));
    }
    return std::exchange(token_, lexer_.next());
  }

  bool accept(Symbol symbol) {
    if (!at(symbol)) return false;
    advance();
    return true;
  }

  Id descend(Id (Parser::*rule)()) {
    if (++depth_ > limits::nesting) {
      fail(token_, fmt::format("the formula is nested more than {} deep\nname its parts under "
                               "'parameters'",
                               limits::nesting));
    }
    const Id result = (this->*rule)();
    --depth_;
    return result;
  }

  Id compare(Symbol symbol, Id a, Id b) {
    if (symbol == Symbol::greater || symbol == Symbol::greater_equal) std::swap(a, b);
    if (symbol == Symbol::less || symbol == Symbol::greater) return graph_.make(Op::less, a, b);
    if (symbol < Symbol::equal) return graph_.make(Op::less_equal, a, b);
    const Id same = graph_.make(Op::equal, a, b);
    return symbol == Symbol::equal ? same : graph_.make(Op::subtract, graph_.constant(1), same);
  }

  Id comparison() {
    Id left = sum();
    std::optional<Id> all;
    while (token_.symbol >= Symbol::less && token_.symbol <= Symbol::not_equal) {
      const Symbol symbol = advance().symbol;
      const Id right = sum();
      const Id holds = compare(symbol, left, right);
      all = all ? graph_.make(Op::multiply, *all, holds) : holds;
      left = right;
    }
    return all.value_or(left);
  }

  /// MATLAB reads [0 pi] and [1 -2] as two items.
  void refuse_items_without_comma(const Token& start) const {
    if (context_.is_whole_list && depth_ == 0 && start.after_space) {
      fail(start,
           "it is ambiguous whether a new item starts here\nput a comma between items, or "
           "write one formula without this space");
    }
  }

  Id sum() {
    Id result = product();
    while (at(Symbol::plus) || at(Symbol::minus)) {
      const Token sign = advance();
      if (!token_.after_space) refuse_items_without_comma(sign);
      result = graph_.make(sign.symbol == Symbol::plus ? Op::add : Op::subtract, result, product());
    }
    return result;
  }

  Id product() {
    Id result = signed_power();
    bool divided = false;
    while (true) {
      if (at(Symbol::times) || at(Symbol::over)) {
        divided = advance().symbol == Symbol::over;
      } else if (at(Symbol::name) || at(Symbol::open)) {
        refuse_items_without_comma(token_);
        if (divided) fail(token_, ambiguous("the denominator", "3/2*t or 3/(2*t)"));
      } else {
        return result;
      }
      result = graph_.make(divided ? Op::divide : Op::multiply, result, signed_power());
    }
  }

  [[nodiscard]] std::string ambiguous(std::string_view place, std::string_view examples) const {
    return fmt::format("it is ambiguous whether {} belongs to {}\nwrite * and brackets, as in {}",
                       at(Symbol::open) ? "this bracket" : in_quotes(token_.text), place, examples);
  }

  Id signed_power() {
    bool negative = false;
    while (at(Symbol::plus) || at(Symbol::minus)) negative ^= advance().symbol == Symbol::minus;
    const Id result = power();
    return negative ? graph_.make(Op::subtract, graph_.constant(0), result) : result;
  }

  Id power() {
    Id base = primary();
    if (at(Symbol::superscript)) {
      base = graph_.make(Op::power, base, graph_.constant(advance().value));
    }
    if (!accept(Symbol::caret)) return base;
    const Id exponent = descend(&Parser::signed_power);
    if ((at(Symbol::name) || at(Symbol::open)) && !token_.after_space) {
      fail(token_, ambiguous("the exponent", "e^2*t or e^(2*t)"));
    }
    return graph_.make(Op::power, base, exponent);
  }

  Id primary() {
    if (at(Symbol::number)) return number(advance());
    if (at(Symbol::name)) return name(advance());
    if (!at(Symbol::open)) fail(token_, explain_unexpected(token_, text_));
    const Token open = advance();
    const Id result = descend(&Parser::comparison);
    close(open);
    return result;
  }

  void close(const Token& open) {
    if (at(Symbol::end)) fail(open, "this bracket is never closed");
    if (!accept(Symbol::close)) fail(token_, explain_unexpected(token_, text_));
  }

  Id number(const Token& token) {
    if (!is_finite(token.value)) fail(token, in_quotes(token.text) + " is out of range");
    if (token.text.ends_with('j') && parameters_.contains("j")) {
      fail(token, in_quotes(token.text) + " is ambiguous, as j is a parameter\nwrite *j or *i");
    }
    return graph_.constant(token.value);
  }

  Id name(const Token& token) {
    const auto parameter = parameters_.find(token.text);
    const Builtin* builtin = find_builtin(token.text);
    const bool is_function = builtin != nullptr && builtin->arguments() > 0;
    const bool is_parameter = parameter != parameters_.end();
    if (is_function && (at(Symbol::open) || !is_parameter)) return call(token, *builtin);
    if (builtin == nullptr && !is_parameter) {
      fail(token,
           explain_unknown_name(token.text, at(Symbol::open), context_.variables, parameters_));
    }
    const Id id = is_parameter ? parameter->second : builtin->make(graph_, {});
    if (at(Symbol::open) && (is_parameter || builtin->op != Op::constant)) {
      fail(token_, in_quotes(token.text) +
                       " is no function\nwrite * for a product; a parameter that "
                       "depends on t is used by its name alone");
    }
    if ((graph_[id].variables & ~context_.variables) != 0) {
      fail(token, explain_misplaced(token.text, graph_[id].variables, context_.variables));
    }
    return id;
  }

  Id call(const Token& token, const Builtin& function) {
    if (!at(Symbol::open)) {
      fail(token, fmt::format("{} needs brackets around its argument\nwrite {}(x), and {}(x)^2 for "
                              "its square",
                              in_quotes(token.text), function.name, function.name));
    }
    const Token open = advance();
    std::vector<Id> operands{descend(&Parser::comparison)};
    while (at(Symbol::comma)) {
      if (operands.size() >= function.arguments() && !function.takes_more_arguments() &&
          is_decimal_comma(text_, token_.offset)) {
        fail(token_, std::string(decimal_comma_advice));
      }
      advance();
      operands.push_back(descend(&Parser::comparison));
    }
    close(open);
    const std::size_t wanted = function.arguments();
    if (operands.size() < wanted ||
        (operands.size() > wanted && !function.takes_more_arguments())) {
      fail(token, fmt::format("{} takes {} argument{}, not {}", in_quotes(token.text), wanted,
                              wanted == 1 ? "" : "s", operands.size()));
    }
    return function.make(graph_, operands);
  }

  std::string_view text_;
  const Context& context_;
  const Names& parameters_;
  Graph& graph_;
  Lexer lexer_;
  Token token_;
  std::size_t depth_ = 0;
};

}  // namespace

Id parse(std::string_view text, const Context& context, const Names& parameters, Graph& graph) {
  return Parser(text, context, parameters, graph).formula();
}

}  // namespace csie::expression
