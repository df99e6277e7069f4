// The command line, split into a command and its arguments. Every fault is an InputError.
#pragma once

#include "cli/command.hpp"

namespace csie::cli {

struct Invocation {
  Command command;
  Arguments arguments;
};

/// The answer to --help or --version.
struct Notice {
  std::string text;
};

/// `words` leaves out the program's name.
std::variant<Invocation, Notice> parse_command_line(std::vector<std::string> words);

}  // namespace csie::cli
