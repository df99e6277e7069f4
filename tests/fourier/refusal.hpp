// The message with which a call refuses its input.
#pragma once

#include <csie/types.hpp>

namespace csie {

/// InputError::what(), or "accepted".
template <class Call>
std::string refusal_of(const Call& call) {
  try {
    (void)call();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace csie
