// What the program does when a signal arrives.
#pragma once

#include <string>

namespace csie::cli {

/// A closed pipe and a limit on file sizes become failed writes. Ctrl-C, a hang-up or a request to
/// terminate erases the progress line and removes unfinished files before it ends the program.
void handle_signals();

/// Names a file for that removal. Call it before making the file.
void remove_if_interrupted(const std::string& path);

/// While one lives, a signal that would end the program waits for its end.
class DeferredSignals {
 public:
  DeferredSignals();
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals();
};

}  // namespace csie::cli
