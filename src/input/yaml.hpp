// YAML and JSON, read by yaml-cpp into a document.
#pragma once

#include "input/document.hpp"

namespace csie::input {

/// Throws SourceError. Tabs in the source become spaces, to which the entries' offsets refer.
Entry parse_yaml(Source& source);

/// What a message of yaml-cpp's means at this place, with its remedy.
SourceError explain_yaml_fault(const Source& source, std::size_t offset,
                               const std::string& message);

/// The offset of the quote that closes the one at `offset`, or `nowhere`.
std::size_t closing_quote(std::string_view text, std::size_t offset);

/// YAML splits [min(t, 2), 1] and {value: 2,5} at every comma. This puts such items together again,
/// and refuses [0,5, 1,5].
void rejoin_items(const Source& source, Entry& collection);

}  // namespace csie::input
