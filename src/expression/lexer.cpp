#include "expression/lexer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "expression/wording.hpp"

namespace csie::expression {
namespace {

using namespace std::string_view_literals;

/// A spelling stands before any that it begins with.
constexpr auto signs = std::to_array<std::pair<std::string_view, Symbol>>({
    {"(", Symbol::open},        {")", Symbol::close},      {"+", Symbol::plus},
    {"-", Symbol::minus},       {"**", Symbol::caret},     {"*", Symbol::times},
    {"/", Symbol::over},        {"^", Symbol::caret},      {",", Symbol::comma},
    {".*", Symbol::times},      {"./", Symbol::over},      {".^", Symbol::caret},
    {"<=", Symbol::less_equal}, {"<", Symbol::less},       {">=", Symbol::greater_equal},
    {">", Symbol::greater},     {"==", Symbol::equal},     {"!=", Symbol::not_equal},
    {"~=", Symbol::not_equal},  {"−", Symbol::minus},      {"–", Symbol::minus},
    {"\u2010", Symbol::minus},  {"\u2011", Symbol::minus}, {"·", Symbol::times},
    {"×", Symbol::times},       {"⋅", Symbol::times},      {"∙", Symbol::times},
    {"∗", Symbol::times},       {"÷", Symbol::over},       {"∕", Symbol::over},
    {"ˆ", Symbol::caret},       {"≤", Symbol::less_equal}, {"≥", Symbol::greater_equal},
    {"≠", Symbol::not_equal},
});

constexpr auto greek_names =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"π", "pi"},
                                                                  {"θ", "theta"},
                                                                  {"σ", "sigma"},
                                                                  {"ϑ", "theta"},
                                                                  {"𝜋", "pi"},
                                                                  {"𝜃", "theta"},
                                                                  {"𝜎", "sigma"}});

constexpr std::array wide_spaces{"\u00A0"sv, "\u2009"sv, "\u202F"sv, "\u200B"sv};
constexpr std::array module_prefixes{"np."sv, "numpy."sv, "math."sv, "cmath."sv};
constexpr std::array raised_digits{"⁰"sv, "¹"sv, "²"sv, "³"sv, "⁴"sv,
                                   "⁵"sv, "⁶"sv, "⁷"sv, "⁸"sv, "⁹"sv};

const std::pair<std::string_view, std::string_view>* greek_name(std::string_view text) {
  const auto* found = std::find_if(greek_names.begin(), greek_names.end(),
                                   [&](const auto& name) { return text.starts_with(name.first); });
  return found == greek_names.end() ? nullptr : found;
}

/// The bytes of the letter that begins the text, or 0: Latin, accented, Greek or Cyrillic. The
/// three Greek letters that are built in stand alone, so that "iθ" is a product.
std::size_t letter_length(std::string_view text) {
  if (text.empty()) return 0;
  if (is_letter(text[0]) || text[0] == '_') return 1;
  if (text.size() < 2 || !is_continuation(text[1]) || greek_name(text) != nullptr) return 0;
  const std::string_view letter = text.substr(0, 2);
  const bool is_accented = letter >= "À" && letter <= "ž" && letter != "×" && letter != "÷";
  return is_accented || (letter >= "Α" && letter <= "џ") || letter == "µ" ? 2 : 0;
}

long double decimal_value(std::string_view digits) {
  const char* last = digits.data() + digits.size();
  if (std::uint32_t whole = 0; digits.size() < 10 &&  // fewer than ten digits cannot overflow
                               std::from_chars(digits.data(), last, whole).ptr == last) {
    return whole;
  }
  long double wide = 0;
  if (std::from_chars(digits.data(), last, wide).ec != std::errc()) {
    return std::numeric_limits<long double>::quiet_NaN();
  }
  // Rounding twice can miss the nearest double, when the first rounding lands on a tie.
  double nearest = 0;
  const bool fits = std::from_chars(digits.data(), last, nearest).ec == std::errc();
  if (!fits || static_cast<double>(wide) == nearest) return wide;
  return std::nextafter(wide, static_cast<long double>(nearest));
}

}  // namespace

Token Lexer::next() {
  Token token;
  token.after_space = skip_spaces();
  token.offset = position_;
  if (position_ == text_.size()) return token;

  if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1)))) {
    read_number(token);
  } else if (letter_length(rest()) > 0 || greek_name(rest()) != nullptr) {
    read_name(token);
  } else if (!read_superscript(token)) {
    read_sign(token);
  }
  if (token.text.empty()) token.text = text_.substr(token.offset, position_ - token.offset);
  return token;
}

bool Lexer::skip(std::string_view word) {
  if (peek() != word.front() || !rest().starts_with(word)) return false;
  position_ += word.size();
  return true;
}

bool Lexer::skip_spaces() {
  const std::size_t start = position_;
  const auto skipped = [this](std::string_view space) { return skip(space); };
  while (skip(" ") || skip("\t") || skip("\n") || skip("\r") ||
         std::any_of(wide_spaces.begin(), wide_spaces.end(), skipped)) {
  }
  return position_ > start;
}

void Lexer::skip_digits() {
  while (is_digit(peek())) ++position_;
}

void Lexer::read_number(Token& token) {
  skip_digits();
  if (skip(".")) skip_digits();
  std::string digits(text_.substr(token.offset, position_ - token.offset));

  // An exponent's sign may be a typeset minus. Without digits, the e is Euler's number.
  const std::size_t mantissa_end = position_;
  if (skip("e") || skip("E")) {
    const bool negative = !skip("+") && (skip("-") || skip("−") || skip("–"));
    const std::size_t start = position_;
    skip_digits();
    if (position_ == start) {
      position_ = mantissa_end;
    } else {
      digits.append(negative ? "e-" : "e").append(text_.substr(start, position_ - start));
    }
  }
  token.symbol = Symbol::number;
  token.value = decimal_value(digits);
  if ((peek() == 'i' || peek() == 'j') && letter_length(rest().substr(1)) == 0 &&
      !is_digit(peek(1))) {
    ++position_;
    token.value = {0, token.value.real()};
  }
}

void Lexer::read_name(Token& token) {
  token.symbol = Symbol::name;
  for (const std::string_view prefix : module_prefixes) {
    if (rest().starts_with(prefix) && is_letter(peek(prefix.size()))) position_ += prefix.size();
  }
  const std::size_t start = position_;
  if (const auto* greek = greek_name(rest())) {
    position_ += greek->first.size();
    if (!is_digit(peek()) && peek() != '_') {  // σ0 is a name of its own
      token.text = greek->second;
      return;
    }
  }
  while (const std::size_t length = is_digit(peek()) ? 1 : letter_length(rest())) {
    position_ += length;
  }
  token.text = text_.substr(start, position_ - start);
}

bool Lexer::read_superscript(Token& token) {
  const bool negative = skip("⁻");
  long double value = 0;
  const auto skipped = [this](std::string_view digit) { return skip(digit); };
  while (true) {
    const auto* digit = std::find_if(raised_digits.begin(), raised_digits.end(), skipped);
    if (digit == raised_digits.end()) break;
    value = 10 * value + static_cast<long double>(digit - raised_digits.begin());
    token.symbol = Symbol::superscript;
  }
  token.value = negative ? -value : value;
  if (token.symbol != Symbol::superscript) position_ = token.offset;
  return token.symbol == Symbol::superscript;
}

void Lexer::read_sign(Token& token) {
  for (const auto& [spelling, symbol] : signs) {
    if (skip(spelling)) {
      token.symbol = symbol;
      return;
    }
  }
  // A semicolon may end a formula, as it does a line of MATLAB.
  const bool is_semicolon = peek() == ';';
  ++position_;
  while (is_continuation(peek())) ++position_;
  token.symbol = is_semicolon && trimmed(rest()).empty() ? Symbol::end : Symbol::unknown;
}

}  // namespace csie::expression
