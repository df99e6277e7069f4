#include "cli/descriptor.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

namespace csie::cli {
namespace {

/// False on failure, with the cause in errno.
bool write_all(int descriptor, std::string_view text) noexcept {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd room{.fd = descriptor, .events = POLLOUT, .revents = 0};
      ::poll(&room, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

std::system_error write_error(const std::string& name) {
  return {errno, std::generic_category(), "cannot write " + name};
}

void write_to(int descriptor, const std::string& name,
              const std::function<void(output::Stream&)>& write) {
  output::Stream stream([&](std::string_view text) {
    if (!write_all(descriptor, text)) throw write_error(name);
  });
  try {
    write(stream);
    stream.flush();
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::broken_pipe) throw;
  }
}

void write_to_standard_error(std::string_view text) noexcept { write_all(STDERR_FILENO, text); }

bool is_terminal(int descriptor) {
  return ::isatty(descriptor) == 1 && environment("TERM") != "dumb";
}

output::Pen pen_for(int descriptor) {
  return {.coloured = is_terminal(descriptor) && environment("NO_COLOR").empty()};
}

}  // namespace csie::cli
