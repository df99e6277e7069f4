#include "input/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/limits.hpp"
#include "core/numbers.hpp"
#include "expression/wording.hpp"

namespace csie::input {
namespace {

using expression::in_quotes;

/// Removes lines from `text` up to and including its next row, and returns that.
std::optional<std::string_view> take_row(std::string_view& text) {
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    if (line.empty()) continue;
    if (expression::is_digit(line[0]) || (!is_blank_row(line) && !is_comment(line))) return line;
  }
  return std::nullopt;
}

}  // namespace

Table::Table(const Source& source) : source_(source), layout_(find_layout(source)) {
  const std::size_t width = layout_.is_numeric.size();
  // Only with an angle column can there be one more row, which closes the period.
  const std::size_t most_rows = limits::points + (width > 1 ? 1 : 0);
  std::size_t rows = 0;
  for (std::string_view text = layout_.data; take_row(text);) {
    if (++rows > most_rows) throw too_many_samples(source);
  }
  is_one_row_ = rows == 1;
  if (is_one_row_) {
    std::string_view text = layout_.data;
    read_one_row(without_comment(*take_row(text)));
  } else if (width > most_columns) {
    throw error_at(
        source, layout_.data,
        fmt::format("the table has more than {} columns\nwrite one sample a row", most_columns));
  } else {
    read_rows(rows);
  }
  check_marks();
}

void Table::read_one_row(std::string_view line) {
  Column& column = columns_.emplace_back();
  column.re.reserve(layout_.is_numeric.size());
  Cells cells(line, layout_.separator);
  if (!layout_.is_numeric[0]) {
    const std::string_view label = cells.next().value_or(line);
    if (label.empty() || is_failed_number(label)) column.fault = label;
    column.name = label;
  }
  while (const std::optional<std::string_view> cell = cells.next()) append(column, *cell);
}

void Table::read_rows(std::size_t rows) {
  for (std::size_t j = 0; j < layout_.is_numeric.size(); ++j) {
    if (!layout_.is_numeric[j]) continue;
    columns_.push_back({j, layout_.names.empty() ? "" : layout_.names[j]});
    // Each cell takes two bytes, so that a short file cannot ask for much.
    columns_.back().re.reserve(std::min(rows, layout_.data.size() / layout_.is_numeric.size()));
  }
  std::size_t gaps = 0;
  std::string_view text = layout_.data;
  for (std::size_t row = 0; row < rows; ++row) {
    const std::string_view before = text;
    const std::string_view line = *take_row(text);
    if (line.data() != before.data() && is_blank_row(before.substr(0, before.find('\n'))) &&
        gaps++ == 0) {
      gap_ = before;
    }
    read_row(without_comment(line));
  }
  if (gaps + 1 == rows) gap_.reset();
}

void Table::read_row(std::string_view line) {
  Cells cells(line, layout_.separator);
  auto column = columns_.begin();
  for (const bool is_numeric : layout_.is_numeric) {
    const std::optional<std::string_view> cell = cells.next();
    if (!cell && layout_.separator == blanks) {  // there is no telling which cell is the empty one
      throw error_at(source_, line.substr(line.size()), "a cell of this row is empty or missing");
    }
    if (is_numeric) {
      append(*column++, cell.value_or(line.substr(line.size())));
    } else if (cell && is_number(*cell)) {
      throw error_at(source_, *cell,
                     "this column holds a number here, but its last cells are empty or text");
    }
  }
  while (const std::optional<std::string_view> extra = cells.next()) {
    if (extra->empty()) continue;
    throw error_at(source_, *extra,
                   fmt::format("this row has more cells than the last rows, which have {}\nfill "
                               "every cell, and begin a remark with #",
                               layout_.is_numeric.size()));
  }
}

void Table::append(Column& column, std::string_view cell) {
  if (column.fault) return;
  const std::optional<Complex> number = parse_cell(cell, marks_);
  if (!number || !is_finite(*number)) {
    column.fault = cell;
    return;
  }
  if (number->imag() != 0 || !column.im.empty()) {
    column.im.resize(column.re.size());
    column.im.push_back(number->imag());
  }
  column.re.push_back(number->real());
}

void Table::check_marks() const {
  if (marks_.comma.empty()) return;
  if (!marks_.point.empty()) {
    throw error_at(source_, marks_.comma,
                   fmt::format("{} has a comma, but {} has a decimal point\nwrite every fraction "
                               "alike, with no mark between thousands",
                               in_quotes(marks_.comma), in_quotes(marks_.point)));
  }
  if (!marks_.comma_is_decimal && layout_.separator != ';') {
    throw error_at(source_, marks_.comma,
                   fmt::format("it is ambiguous whether the comma of {} is decimal or marks "
                               "thousands\nwrite decimal points, and no mark between thousands",
                               in_quotes(marks_.comma)));
  }
}

void Table::check(const Column& column) const {
  if (!column.fault) return;
  const std::string_view cell = *column.fault;
  const std::string fault = cell.empty() ? "this cell is empty"
                                         : fmt::format("{} is not a {}number", in_quotes(cell),
                                                       is_number(cell) ? "finite " : "");
  const bool has_digits = std::any_of(cell.begin(), cell.end(), expression::is_digit);
  throw error_at(
      source_, cell,
      fmt::format("{}\n{}", fault,
                  has_digits ? bare_number_advice
                             : "every sample needs a value, and a remark begins with #"));
}

std::string_view Table::cell(const Column& column, std::size_t row) const {
  std::string_view text = layout_.data;
  for (std::size_t j = 0; j < row; ++j) take_row(text);
  return split_cells(*take_row(text), layout_.separator).at(column.place);
}

}  // namespace csie::input
