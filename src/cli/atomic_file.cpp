#include "cli/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/descriptor.hpp"
#include "cli/signals.hpp"

namespace csie::cli {
namespace {

namespace fs = std::filesystem;

/// Unlike fs::canonical, this also follows a link to a file that is not there yet.
fs::path behind_links(fs::path path) {
  while (fs::is_symlink(path)) path = path.parent_path() / fs::read_symlink(path);
  return path;
}

}  // namespace

AtomicFile::AtomicFile(std::string name) : name_(std::move(name)) {
  std::error_code error;
  status_ = fs::status(name_, error);
  if (error && status_.type() != fs::file_type::not_found) throw std::system_error(error);
  if (fs::is_directory(status_)) throw std::system_error(EISDIR, std::generic_category());
  if (fs::exists(status_) && ::access(name_.c_str(), W_OK) != 0) throw write_error(name_);
  if (fs::is_other(status_)) return;
  target_ = behind_links(name_);
  ::close(create_draft());
  discard();
}

int AtomicFile::create_draft() {
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  const fs::path draft = target_.parent_path() / fmt::format(".csie-{}-{}.tmp", ::getpid(), now);
  remove_if_interrupted(draft);
  const int descriptor = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) throw write_error(name_);
  draft_ = draft;
  // Some file systems have no permissions to keep, so a failure here is no error.
  if (fs::exists(status_)) ::fchmod(descriptor, static_cast<mode_t>(status_.permissions()));
  return descriptor;
}

void AtomicFile::write(const std::function<void(output::Stream&)>& content) {
  const bool direct = fs::is_other(status_);
  const int descriptor = direct ? ::open(name_.c_str(), O_WRONLY | O_CLOEXEC) : create_draft();
  if (descriptor < 0) throw write_error(name_);
  try {
    write_to(descriptor, name_, content);
    // A full disk may show only now, and a crash must not leave the new name on missing data.
    if (!direct && ::fsync(descriptor) != 0 && errno != EINVAL) throw write_error(name_);
  } catch (...) {
    ::close(descriptor);
    throw;
  }
  if (::close(descriptor) != 0) throw write_error(name_);
}

void AtomicFile::commit() {
  if (draft_.empty()) return;
  if (::rename(draft_.c_str(), target_.c_str()) != 0) throw write_error(name_);
  draft_.clear();
}

void AtomicFile::discard() noexcept {
  if (!draft_.empty()) ::unlink(draft_.c_str());
  draft_.clear();
}

}  // namespace csie::cli
