// The numbers of a sample file, column by column, read in one pass.
#pragma once

#include "input/cells.hpp"
#include "input/layout.hpp"

namespace csie::input {

/// Of a file with several rows. docs/limits.md states it.
inline constexpr std::size_t most_columns = 10000;

struct Column {
  /// Its place in the file, from 0.
  std::size_t place = 0;
  std::string_view name{};
  std::vector<double> re{};
  /// Empty if the column is real.
  std::vector<double> im{};
  /// The first cell that holds no finite number. That matters only if the column is used.
  std::optional<std::string_view> fault{};
};

class Table {
 public:
  /// A file of one row becomes one column. The source must outlive the table.
  explicit Table(const Source& source);

  /// Those that hold numbers.
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] bool is_one_row() const { return is_one_row_; }
  /// The first of some blank lines among the rows, unless they come between all of them.
  [[nodiscard]] std::optional<std::string_view> gap() const { return gap_; }

  /// Throws SourceError for the column's fault, if it has one.
  void check(const Column& column) const;
  /// The text of a cell, for messages.
  [[nodiscard]] std::string_view cell(const Column& column, std::size_t row) const;

 private:
  void read_one_row(std::string_view line);
  void read_rows(std::size_t rows);
  void read_row(std::string_view line);
  void append(Column& column, std::string_view cell);
  void check_marks() const;

  const Source& source_;
  Layout layout_;
  std::vector<Column> columns_;
  DecimalMarks marks_;
  bool is_one_row_ = false;
  std::optional<std::string_view> gap_;
};

}  // namespace csie::input
