#include "input/cells.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "core/numbers.hpp"
#include "expression/wording.hpp"

namespace csie::input {
namespace {

using expression::is_digit;
using expression::is_letter;
using expression::trimmed;

bool is_sign(char c) { return c == '+' || c == '-'; }

/// #N/A, #DIV/0!, #NAME? and their translations.
bool is_spreadsheet_error(std::string_view text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t,;"));
  if (word == "#N/A" || word == "#NV" || word == "#N/D") return true;
  return word.size() > 3 && word[0] == '#' && (word.back() == '!' || word.back() == '?') &&
         std::none_of(word.begin(), word.end(), [](char c) { return c >= 'a' && c <= 'z'; });
}

/// Removes a real number from the front of `text`.
std::optional<double> take_real(std::string_view& text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (fault == std::errc::invalid_argument) return std::nullopt;
  const std::string_view digits = text.substr(0, static_cast<std::size_t>(end - text.data()));
  text.remove_prefix(digits.size());
  if (fault == std::errc()) return value;
  return digits.find('-', 1) == std::string_view::npos ? infinity : 0;  // out of range
}

bool take_imaginary_unit(std::string_view& text) {
  for (const std::string_view unit : {"im", "*i", "*j", "*I", "i", "j"}) {
    if (text == unit) {
      text = {};
      return true;
    }
  }
  return false;
}

/// The cell as from_chars reads it: with points, plain signs and no spaces around them.
std::string plain_number(std::string_view cell) {
  if (cell.starts_with('(') && cell.ends_with(')')) {
    cell = trimmed(cell.substr(1, cell.size() - 2));
    // Python writes (1+2j). But C++ writes (re,im), and a spreadsheet (1.5) for -1.5.
    const bool is_complex = cell.ends_with('j') || cell.ends_with('i');
    if (!is_complex || cell.find(',') != std::string_view::npos) return "";
  }
  if (cell.ends_with("°")) cell = trimmed(cell.substr(0, cell.size() - 2));
  std::string plain;
  for (std::size_t j = 0; j < cell.size(); ++j) {
    char c = cell[j];
    if (c == "−"[0] && (cell.substr(j, 3) == "−" || cell.substr(j, 3) == "–")) {
      c = '-';
      j += 2;
    }
    if (c == ',') c = '.';
    if (c == 'D' || c == 'd') c = 'e';
    if (is_sign(c) && plain.ends_with(' ')) plain.pop_back();
    if (c != ' ' || (!plain.empty() && plain.back() != ' ' && !is_sign(plain.back()))) plain += c;
  }
  return plain;
}

bool could_separate_thousands(std::string_view cell, std::size_t comma) {
  const std::size_t first = cell.find_first_of("0123456789");
  return first < comma && comma - first <= 3 && cell[first] != '0' && cell.size() == comma + 4;
}

}  // namespace

bool is_blank_row(std::string_view line) {
  // pandas writes "" alone for a missing value, which is no blank row.
  const auto is_filler = [](char c) {
    return c == ' ' || c == '\t' || c == ',' || c == ';' || c == '"';
  };
  return std::all_of(line.begin(), line.end(), is_filler) && trimmed(line) != "\"\"";
}

bool is_comment(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with("\"#")) line.remove_prefix(1);
  return (line.starts_with('#') && !is_spreadsheet_error(line)) || line.starts_with('%');
}

std::string_view without_comment(std::string_view line) {
  const std::size_t mark = line.find('#');
  if (mark == 0 || mark == std::string_view::npos) return line;
  const bool follows_blank = line[mark - 1] == ' ' || line[mark - 1] == '\t';
  return follows_blank && !is_spreadsheet_error(line.substr(mark)) ? line.substr(0, mark) : line;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

Cells::Cells(std::string_view line, char separator) : rest_(line), separator_(separator) {
  while (!rest_.empty() &&
         (rest_.back() == separator || rest_.back() == ' ' || rest_.back() == '\t')) {
    rest_.remove_suffix(1);
  }
}

/// A word runs on through the spaces of "1 + 2i", and of a heading such as "Angle (deg)".
std::size_t Cells::end_of_word() const {
  const auto is_blank = [this](std::size_t j) { return rest_[j] == ' ' || rest_[j] == '\t'; };
  std::size_t end = 0;
  while (true) {
    while (end < rest_.size() && !is_blank(end)) ++end;
    std::size_t next = end;
    while (next < rest_.size() && is_blank(next)) ++next;
    if (next + 2 >= rest_.size()) return end;
    if (is_sign(rest_[next]) && is_blank(next + 1) && is_digit(rest_[next + 2])) {
      end = next + 2;
    } else if ((rest_[next] == '(' || rest_[next] == '[') && !is_digit(rest_[next + 1]) &&
               !is_sign(rest_[next + 1])) {
      end = next;
    } else {
      return end;
    }
  }
}

std::optional<std::string_view> Cells::next() {
  while (!rest_.empty() && (rest_[0] == ' ' || (rest_[0] == '\t' && separator_ != '\t'))) {
    rest_.remove_prefix(1);
  }
  if (rest_.empty()) return std::nullopt;
  const std::size_t quote = rest_[0] == '"' ? rest_.find('"', 1) : std::string_view::npos;
  const bool is_quoted = quote != std::string_view::npos;
  std::size_t end = 0;
  if (separator_ == blanks && !is_quoted) {
    end = end_of_word();
  } else {
    end = std::min(rest_.find(separator_, is_quoted ? quote : 0), rest_.size());
  }
  std::string_view cell = trimmed(rest_.substr(0, end));
  rest_.remove_prefix(std::min(end + 1, rest_.size()));
  if (cell.size() > 1 && (cell[0] == '"' || cell[0] == '\'') && cell.back() == cell[0]) {
    cell = trimmed(cell.substr(1, cell.size() - 2));
  }
  return cell;
}

std::vector<std::string_view> split_cells(std::string_view line, char separator) {
  std::vector<std::string_view> result;
  Cells cells(line, separator);
  while (const std::optional<std::string_view> cell = cells.next()) result.push_back(*cell);
  return result;
}

std::optional<Complex> parse_cell(std::string_view cell, DecimalMarks& marks) {
  std::string_view rest = cell;
  std::optional<Complex> number = take_real(rest);
  if (!number || !rest.empty()) {
    const std::string plain = plain_number(cell);
    rest = plain;
    number = take_real(rest);
    if (number && take_imaginary_unit(rest)) {
      number = Complex(0, number->real());
    } else if (number && !rest.empty() && is_sign(rest[0])) {
      const std::optional<double> imaginary = take_real(rest);
      if (!imaginary || !take_imaginary_unit(rest)) return std::nullopt;
      number->imag(*imaginary);
    }
    if (!number || !rest.empty()) return std::nullopt;
    if (const std::size_t comma = cell.find(','); comma != std::string_view::npos) {
      if (marks.comma.empty()) marks.comma = cell;
      marks.comma_is_decimal = marks.comma_is_decimal || !could_separate_thousands(cell, comma);
    }
  }
  if (marks.point.empty() && cell.find('.') != std::string_view::npos) marks.point = cell;
  return number;
}

bool is_number(std::string_view cell) {
  DecimalMarks marks;
  return parse_cell(cell, marks).has_value();
}

bool is_failed_number(std::string_view cell) {
  constexpr std::array missing{"na", "n/a", "<na>", "null", "none", "missing", "-", "?"};
  if (is_spreadsheet_error(cell)) return true;
  if (std::find(missing.begin(), missing.end(), expression::lower_case(cell)) != missing.end()) {
    return true;
  }
  const std::size_t first = cell.find_first_not_of("+-.<>~$'(");
  if (first == std::string_view::npos) return false;
  const std::string_view wide = cell.substr(first, std::string_view("０").size());
  if (!is_digit(cell[first]) && (wide < "０" || wide > "９")) return false;
  // A title may begin with a digit too, but then it holds a word, a date or a time.
  const auto are_letters = [](char a, char b) { return is_letter(a) && is_letter(b); };
  const auto count = [&](char mark) { return std::count(cell.begin() + 1, cell.end(), mark); };
  const bool is_date = cell.size() >= 8 && cell.size() <= 10 &&
                       (count('-') == 2 || count('/') == 2 || count('.') == 2);
  return std::adjacent_find(cell.begin(), cell.end(), are_letters) == cell.end() && !is_date &&
         count(':') == 0;
}

}  // namespace csie::input
