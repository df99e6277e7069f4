#include "cli/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <charconv>

#include "cli/descriptor.hpp"
#include "cli/signals.hpp"

namespace csie::cli {
namespace {

namespace fs = std::filesystem;

/// N, for /dev/fd/N under any of that folder's names.
std::optional<int> descriptor_named(const fs::path& path) {
  std::error_code no_folder;
  const std::string name = path.filename();
  int number = 0;
  const auto [end, fault] = std::from_chars(name.data(), name.data() + name.size(), number);
  const bool is_number = fault == std::errc() && end == name.data() + name.size();
  return is_number && fs::equivalent(path.parent_path(), "/dev/fd", no_folder)
             ? std::optional(number)
             : std::nullopt;
}

class OpenFile {
 public:
  OpenFile(const fs::path& path, int mode, const std::string& name)
      : descriptor_(::open(path.c_str(), mode | O_CLOEXEC)) {
    if (descriptor_ < 0) throw write_error(name);
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() { ::close(descriptor_); }

  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  int descriptor_;
};

/// Unlike fs::canonical, this also follows a link to a file that is not there yet.
fs::path behind_links(fs::path path) {
  while (fs::is_symlink(path) && !descriptor_named(path)) {
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

}  // namespace

AtomicFile::AtomicFile(std::string name) : name_(std::move(name)) {
  std::error_code error;
  status_ = fs::status(name_, error);
  if (error && status_.type() != fs::file_type::not_found) throw std::system_error(error);
  if (fs::is_directory(status_)) throw std::system_error(EISDIR, std::generic_category());
  target_ = behind_links(name_);
  descriptor_ = descriptor_named(target_);
  if (descriptor_) {
    const int mode = ::fcntl(*descriptor_, F_GETFL);
    if (mode >= 0 && (mode & O_ACCMODE) != O_RDONLY) return;
    throw std::system_error(EBADF, std::generic_category());
  }
  if (fs::exists(status_) && ::access(name_.c_str(), W_OK) != 0) throw write_error(name_);
  if (fs::is_other(status_)) return;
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
  struct stat old {};
  if (::stat(target_.c_str(), &old) != 0) return descriptor;
  struct stat made {};
  const bool has_owner =
      (::fstat(descriptor, &made) == 0 && made.st_uid == old.st_uid && made.st_gid == old.st_gid) ||
      ::fchown(descriptor, old.st_uid, old.st_gid) == 0;
  must_copy_ = old.st_nlink > 1 || !has_owner;
  // Some file systems have no permissions to keep, so a failure here is no error.
  ::fchmod(descriptor, must_copy_ ? S_IRUSR | S_IWUSR : static_cast<mode_t>(status_.permissions()));
  return descriptor;
}

int AtomicFile::open_directly() const {
  // A duplicate goes on where the descriptor is, as at the end of a log.
  return descriptor_ ? ::fcntl(*descriptor_, F_DUPFD_CLOEXEC, 0)
                     : ::open(name_.c_str(), O_WRONLY | O_CLOEXEC);
}

/// Room is made first and signals wait, so that only a crash can leave the file half written.
void AtomicFile::copy_draft() const {
  const OpenFile draft(draft_, O_RDONLY, name_);
  const OpenFile file(target_, O_WRONLY, name_);
  const auto size = static_cast<off_t>(fs::file_size(draft_));
  const auto old_size = static_cast<off_t>(fs::file_size(target_));
  const DeferredSignals deferred;
#ifndef __APPLE__
  if (const int fault = size == 0 ? 0 : ::posix_fallocate(file.descriptor(), 0, size);
      fault == ENOSPC || fault == EDQUOT || fault == EFBIG) {
    if (::ftruncate(file.descriptor(), old_size) == 0) errno = fault;
    throw write_error(name_);
  }
#endif
  write_to(file.descriptor(), name_, [&](output::Stream& out) {
    std::array<char, std::size_t{1} << 16U> block{};
    while (const ssize_t count = ::read(draft.descriptor(), block.data(), block.size())) {
      if (count < 0) throw write_error(name_);
      out << std::string_view(block.data(), count);
    }
  });
  if (::ftruncate(file.descriptor(), size) != 0) throw write_error(name_);
}

void AtomicFile::write(const std::function<void(output::Stream&)>& content) {
  const bool direct = descriptor_ || fs::is_other(status_);
  const int descriptor = direct ? open_directly() : create_draft();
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
  if (must_copy_) {
    copy_draft();
    discard();
    return;
  }
  if (::rename(draft_.c_str(), target_.c_str()) != 0) throw write_error(name_);
  draft_.clear();
}

void AtomicFile::discard() noexcept {
  if (!draft_.empty()) ::unlink(draft_.c_str());
  draft_.clear();
}

}  // namespace csie::cli
