#include "cli/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>

#include "cli/progress.hpp"

namespace csie::cli {
namespace {

/// A list that only grows, so that a handler on any thread may walk it without a lock.
struct UnfinishedFile {
  std::string path;
  const UnfinishedFile* next;
};
std::atomic<const UnfinishedFile*> unfinished_files = nullptr;

void clean_up_and_die(int signal) {
  for (const UnfinishedFile* file = unfinished_files; file != nullptr; file = file->next) {
    ::unlink(file->path.c_str());
  }
  erase_progress_line();
  // Dying of the signal itself tells a shell to stop its script too.
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void handle_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // One that the parent chose to ignore, as nohup does, stays ignored.
    if (std::signal(signal, clean_up_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

void remove_if_interrupted(const std::string& path) {
  unfinished_files = new UnfinishedFile{path, unfinished_files};
}

}  // namespace csie::cli
