// How a sample file is laid out: its separator, its header, and where its numbers begin.
//
// The last lines show what a row of data looks like, since a title or a header can be anything.
#pragma once

#include <vector>

#include "input/source.hpp"

namespace csie::input {

struct Layout {
  char separator = ',';
  /// The text from the first row of data on.
  std::string_view data{};
  /// For each column, whether it holds numbers and not labels.
  std::vector<bool> is_numeric{};
  /// One for each column, or none.
  std::vector<std::string_view> names{};
  /// The line above the data, if it could be a sample with words around it, such as "1.5 mV".
  std::optional<std::string_view> doubtful_heading{};
};

/// Throws SourceError if there are no numbers, or if a comma's meaning is ambiguous.
Layout find_layout(const Source& source);

/// The error for a piece of the source's own text.
SourceError error_at(const Source& source, std::string_view piece, std::string_view cause);
SourceError too_many_samples(const Source& source);

}  // namespace csie::input
