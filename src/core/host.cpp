#include "core/host.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <string_view>

namespace csie {
namespace {

/// The ninth field of /proc/PID/stat holds the kernel's flags; see proc(5).
bool kernel_saw_fork() {
  constexpr unsigned forked_without_exec = 0x40;  // PF_FORKNOEXEC
  constexpr int fields_after_name = 7;
  std::array<char, 256> buffer{};
  const int file = ::open("/proc/self/stat", O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  const ssize_t size = ::read(file, buffer.data(), buffer.size());
  ::close(file);
  const std::string_view line(buffer.data(), size < 0 ? 0 : size);
  std::size_t place = line.rfind(')');
  for (int field = 0; field < fields_after_name && place < line.size(); ++field) {
    place = line.find(' ', place + 1);
  }
  unsigned flags = 0;
  if (place < line.size()) std::from_chars(&line[place] + 1, line.data() + line.size(), flags);
  return (flags & forked_without_exec) != 0;
}

const pid_t loading_process = ::getpid();

}  // namespace

bool is_forked_child() {
  if (::getpid() != loading_process) return true;
  static const bool loaded_after_fork = kernel_saw_fork();
  return loaded_after_fork;
}

void stay_loaded() {
  // The handle is never closed. A program's own file is not found, and needs none.
  Dl_info self{};
  if (::dladdr(&loading_process, &self) == 0) return;
  if (::dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD) == nullptr) ::dlerror();
}

}  // namespace csie
