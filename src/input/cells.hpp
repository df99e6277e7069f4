// The lines of a table, the cells of a line, and the number in a cell.
#pragma once

#include <csie/types.hpp>
#include <vector>

namespace csie::input {

/// Stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

inline constexpr std::string_view bare_number_advice =
    "write numbers bare, as 1.5, -2e-3 or 1+2j, with no units, brackets or marks between thousands";

/// Whether a line holds nothing but separators.
bool is_blank_row(std::string_view line);
/// Whether it begins with # or %, and not with a spreadsheet's error such as #N/A.
bool is_comment(std::string_view line);
/// The line without a comment at its end.
std::string_view without_comment(std::string_view line);

/// Removes the first line from `text`, and returns it.
std::string_view take_line(std::string_view& text);

/// Walks the cells of a line, without their quotes and the spaces around them. Empty cells at the
/// end of the line do not count.
class Cells {
 public:
  Cells(std::string_view line, char separator);
  std::optional<std::string_view> next();

 private:
  [[nodiscard]] std::size_t end_of_word() const;

  std::string_view rest_;
  char separator_;
};

std::vector<std::string_view> split_cells(std::string_view line, char separator);

/// The first cell seen with each way of writing a fraction.
struct DecimalMarks {
  std::string_view point{};
  std::string_view comma{};
  /// Whether some comma cannot be one that separates thousands, as that of 1,234 can.
  bool comma_is_decimal = false;
};

/// Reads 1.5, 1,5, 1.5D0, −1.5, 30°, 1+2j, (1+2j), 1 + 2i, nan and inf, whatever the locale.
std::optional<Complex> parse_cell(std::string_view cell, DecimalMarks& marks);
bool is_number(std::string_view cell);

/// Whether a cell that is no number stands for one: NA, #DIV/0!, or a mistyped 1.5x.
bool is_failed_number(std::string_view cell);

}  // namespace csie::input
