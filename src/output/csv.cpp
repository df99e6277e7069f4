#include "output/csv.hpp"

namespace csie::output {

void write_csv(const Table& table, Stream& out) {
  const auto is_complex = [](const Column& column) {
    return std::holds_alternative<std::span<const Complex>>(column.values);
  };
  const auto separator = [&](const Column& column) {
    return &column == &table.back() ? "\n" : ",";
  };

  for (const Column& column : table) {
    out << column.name;
    if (is_complex(column)) out << "_re," << column.name << "_im";
    out << separator(column);
  }
  for (std::size_t row = 0; row < table.front().size(); ++row) {
    for (const Column& column : table) {
      const Complex value = column[row];
      out << value.real();
      if (is_complex(column)) out << "," << value.imag();
      out << separator(column);
    }
  }
}

}  // namespace csie::output
