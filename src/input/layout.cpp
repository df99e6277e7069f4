#include "input/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/limits.hpp"
#include "expression/advice.hpp"
#include "expression/wording.hpp"
#include "input/cells.hpp"

namespace csie::input {
namespace {

using expression::is_digit;
using Lines = std::vector<std::string_view>;

/// Enough to outvote a damaged row, and to see a sign or a long fraction if there is any.
constexpr std::size_t inspected_rows = 200;

bool contains(std::string_view text, char c) { return text.find(c) != std::string_view::npos; }

bool has_only_numbers(std::string_view line) {
  const auto is_foreign = [](char c) { return expression::is_letter(c) && !contains("eEdDij", c); };
  return std::any_of(line.begin(), line.end(), is_digit) &&
         std::none_of(line.begin(), line.end(), is_foreign);
}

/// The last run of rows without words, last first. If every row has a label, the last row alone.
Lines last_rows(std::string_view text) {
  Lines rows;
  std::string_view last;
  for (std::size_t seen = 0; !text.empty() && seen < inspected_rows;) {
    const std::size_t start = text.rfind('\n') + 1;
    const std::string_view line = without_comment(text.substr(start));
    text = text.substr(0, start == 0 ? 0 : start - 1);
    if (is_blank_row(line) || is_comment(line)) continue;
    if (seen++ == 0) last = line;
    if (has_only_numbers(line)) {
      rows.push_back(line);
    } else if (!rows.empty()) {
      break;
    }
  }
  if (rows.empty() && !last.empty()) rows.push_back(last);
  return rows;
}

/// As in "0,5 1,5", but not in "0, 5" or "1 + 2i".
bool has_spaces_between_numbers(std::string_view line) {
  for (std::size_t j = line.find_first_of(" \t", 1); j != std::string_view::npos;) {
    const std::size_t next = line.find_first_not_of(" \t", j);
    if (next == std::string_view::npos) return false;
    const std::size_t digit = next + (line[next] == '-' ? 1 : 0);
    if (is_digit(line[j - 1]) && digit < line.size() && is_digit(line[digit])) return true;
    j = line.find_first_of(" \t", next);
  }
  return false;
}

/// The last line above `row` that is neither blank nor of numbers alone, without a comment's mark.
std::string_view heading_above(std::string_view text, std::string_view row) {
  std::string_view heading;
  while (text.data() < row.data()) {
    const std::string_view line = take_line(text);
    if (has_only_numbers(line) && !is_comment(line) && !line.starts_with(',')) break;
    if (!is_blank_row(line)) heading = line;
  }
  return heading;
}

/// Whether rows such as "12,5" are two whole numbers, and not one with a decimal comma.
bool comma_separates_pairs(const Source& source, const Lines& rows) {
  constexpr std::size_t long_fraction = 6;
  std::vector<double> firsts;
  bool is_fraction = false;
  for (const std::string_view row : rows) {
    const std::size_t comma = row.find(',');
    if (comma == std::string_view::npos) {
      is_fraction = true;
      continue;
    }
    const std::string_view tail = expression::trimmed(row.substr(comma + 1));
    if (!expression::is_decimal_comma(row, comma) || contains(tail, ',')) return true;
    is_fraction = is_fraction || (tail.size() > 1 && tail[0] == '0') ||
                  tail.size() >= long_fraction || row.find("-0,") != std::string_view::npos;
    DecimalMarks marks;
    firsts.push_back(
        parse_cell(expression::trimmed(row.substr(0, comma)), marks).value_or(0).real());
  }
  const bool rises = firsts.size() > 2 && std::adjacent_find(firsts.begin(), firsts.end(),
                                                             std::less_equal()) == firsts.end();
  const std::string_view heading = heading_above(source.text, rows.back());
  const bool has_two_names = split_cells(heading, ',').size() == 2;
  if (rises && (has_two_names || !is_fraction)) return true;
  if (is_fraction) return false;
  if (!heading.empty() && !is_comment(heading)) return has_two_names;
  throw error_at(source, rows.back().substr(rows.back().find(',')),
                 "it is ambiguous whether this is a decimal comma or stands between two "
                 "columns\nadd a header row, or write decimal points");
}

char find_separator(const Source& source, const Lines& rows) {
  const auto most_have = [&](char c) {
    const auto count =
        std::count_if(rows.begin(), rows.end(), [c](auto row) { return contains(row, c); });
    return 2 * static_cast<std::size_t>(count) > rows.size();
  };
  const auto any_has = [&](char c) {
    return std::any_of(rows.begin(), rows.end(), [c](auto row) { return contains(row, c); });
  };
  if (most_have(';')) return ';';
  if (most_have('|')) return '|';
  const auto is_tabbed = [](std::string_view row) {
    const Lines cells = split_cells(row.substr(0, inspected_rows), '\t');
    return cells.size() > 1 && !cells[0].ends_with(',');
  };
  if (std::all_of(rows.begin(), rows.end(), is_tabbed)) return '\t';
  if (!any_has(',')) return blanks;
  if (any_has('"') || (any_has('.') && most_have(','))) return ',';
  if (has_spaces_between_numbers(rows.front()) || !most_have(',')) return blanks;
  return comma_separates_pairs(source, rows) ? ',' : blanks;
}

/// Which columns hold numbers, in the rows of the most usual length.
std::vector<bool> numeric_columns(const Source& source, const Lines& rows, char separator) {
  std::map<std::size_t, Lines> by_length;
  for (const std::string_view row : rows) {
    std::size_t length = 0;
    for (Cells cells(row, separator); cells.next();) {
      if (++length > limits::points + 1) throw too_many_samples(source);
    }
    by_length[length].push_back(row);
  }
  const auto usual = std::max_element(by_length.rbegin(), by_length.rend(), [](auto& a, auto& b) {
    return a.second.size() < b.second.size();
  });
  if (usual->first > limits::points) throw too_many_samples(source);
  std::vector<bool> is_numeric(usual->first);
  for (const std::string_view row : usual->second) {
    Cells cells(row, separator);
    for (auto&& numeric : is_numeric) numeric = is_number(*cells.next()) || numeric;
  }
  return is_numeric;
}

enum class Likeness : std::uint8_t { words, damaged_data, data };

/// pandas heads unnamed columns ",0,1".
bool is_numbered_header(const Lines& cells) {
  for (std::size_t j = 1; j < cells.size(); ++j) {
    if (cells[j] != std::to_string(j - 1)) return false;
  }
  return cells.size() > 1 && cells[0].empty();
}

Likeness likeness(std::string_view line, const Layout& layout) {
  Cells cells(line, layout.separator);
  std::optional<std::string_view> first;
  std::size_t numbers = 0;
  std::size_t others = 0;
  for (const bool is_numeric : layout.is_numeric) {
    const std::string_view cell = cells.next().value_or("");
    if (!is_numeric) continue;
    if (!first) first = cell;
    ++(is_number(cell) ? numbers : others);
  }
  if (cells.next()) {
    return has_only_numbers(line) && numbers > 0 ? Likeness::damaged_data : Likeness::words;
  }
  if (others == 0) return Likeness::data;
  if (first->empty()) {
    const bool is_data =
        line == "\"\"" || (numbers > 0 && !is_numbered_header(split_cells(line, layout.separator)));
    return is_data ? Likeness::damaged_data : Likeness::words;
  }
  return is_number(*first) || is_failed_number(*first) ? Likeness::damaged_data : Likeness::words;
}

bool is_row_of_units(const Lines& cells) {
  return std::any_of(cells.begin(), cells.end(), [](std::string_view cell) {
    return cell.starts_with('[') || cell.starts_with('(') || cell == "rad" || cell == "deg" ||
           cell == "°";
  });
}

/// Whether it has a decimal fraction, or is a number with a unit.
bool may_be_sample(std::string_view line) {
  constexpr int longest_unit = 4;
  const std::size_t first = line.find_first_not_of(" \t\"+-");
  const auto letters = std::count_if(line.begin(), line.end(), expression::is_letter);
  if (first < line.size() && is_digit(line[first]) && letters > 0 && letters <= longest_unit)
    return true;
  for (std::size_t j = 1; j + 1 < line.size(); ++j) {
    if (contains(".,", line[j]) && is_digit(line[j - 1]) && is_digit(line[j + 1])) return true;
  }
  return false;
}

/// The nearest line above the data that has a cell for each column. It may be a comment, as NumPy
/// writes it, and then have another separator.
Lines find_names(const Lines& above, const Layout& layout) {
  Lines names;
  for (const std::string_view line : above) {
    const bool commented = is_comment(line);
    const std::string_view text = commented ? expression::trimmed(line).substr(1) : line;
    for (const char separator : {layout.separator, ',', blanks}) {
      Lines cells = split_cells(text, separator);
      // Under a wider header, a lone column may be the angles of values that are all empty.
      if (layout.is_numeric.size() == 1 && separator != blanks && !commented) cells.resize(1);
      if (cells.size() == layout.is_numeric.size()) {
        if (!names.empty() || !is_row_of_units(cells)) return cells;
        names = std::move(cells);
        break;
      }
      if (!commented) return names;
    }
  }
  return names;
}

}  // namespace

SourceError error_at(const Source& source, std::string_view piece, std::string_view cause) {
  return source.error(static_cast<std::size_t>(piece.data() - source.text.data()), "", cause);
}

SourceError too_many_samples(const Source& source) {
  return source.error(
      nowhere, "",
      fmt::format("the file has more than {} samples, which is the limit", limits::points));
}

Layout find_layout(const Source& source) {
  const Lines rows = last_rows(source.text);
  if (rows.empty()) throw source.error(nowhere, "", "the file is empty: it holds no samples");
  Layout layout;
  layout.separator = find_separator(source, rows);
  layout.is_numeric = numeric_columns(source, rows, layout.separator);
  if (std::find(layout.is_numeric.begin(), layout.is_numeric.end(), true) ==
      layout.is_numeric.end()) {
    throw error_at(source, rows.back(),
                   fmt::format("no column holds numbers\n{}", bare_number_advice));
  }

  // The data begin at the first sound row, or at the damaged ones just above it: no sample may be
  // taken for a title.
  Lines above;
  std::optional<std::string_view> damaged;
  for (std::string_view text = source.text; !text.empty();) {
    const std::string_view from_here = text;
    const std::string_view line = take_line(text);
    if (is_blank_row(line)) continue;
    const Likeness kind =
        is_comment(line) ? Likeness::words : likeness(without_comment(line), layout);
    if (kind == Likeness::words) {
      if (!is_comment(line)) damaged.reset();
      if (above.size() == inspected_rows) above.erase(above.begin());
      above.push_back(line);
      continue;
    }
    if (!damaged) damaged = from_here;
    if (kind == Likeness::data) break;
  }
  layout.data = damaged.value_or(
      std::string_view(source.text)
          .substr(static_cast<std::size_t>(rows.back().data() - source.text.data())));
  std::reverse(above.begin(), above.end());  // the nearest first
  layout.names = find_names(above, layout);
  if (!above.empty() && !is_comment(above[0]) && may_be_sample(above[0])) {
    layout.doubtful_heading = above[0];
  }
  return layout;
}

}  // namespace csie::input
