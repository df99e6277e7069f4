#include "cli/command.hpp"

#include <fmt/core.h>

namespace csie::cli {

std::span<const std::string> Arguments::all(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::span<const std::string>() : found->second;
}

const std::string& Arguments::text(const std::string& name) const {
  if (!has(name)) {
    throw InputError("", fmt::format("{} is missing\nadd --help to see an example", name));
  }
  return all(name).front();
}

void Arguments::refuse_both(std::string_view one, std::string_view other,
                            std::string_view reason) const {
  if (has(one) && has(other)) {
    throw InputError("", fmt::format("{} cannot be used with {}: {}", one, other, reason));
  }
}

}  // namespace csie::cli
