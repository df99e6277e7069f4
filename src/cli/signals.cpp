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

/// 0 while signals are deferred and none has come, then its number, and otherwise -1. A mask would
/// not do, since any thread may take a signal.
std::atomic<int> deferred_signal = -1;

void clean_up_and_die(int signal) {
  if (int seen = 0; deferred_signal.compare_exchange_strong(seen, signal) || seen > 0) return;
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

DeferredSignals::DeferredSignals() { deferred_signal = 0; }

DeferredSignals::~DeferredSignals() {
  if (const int signal = deferred_signal.exchange(-1); signal > 0) clean_up_and_die(signal);
}

void remove_if_interrupted(const std::string& path) {
  unfinished_files = new UnfinishedFile{path, unfinished_files};
}

}  // namespace csie::cli
