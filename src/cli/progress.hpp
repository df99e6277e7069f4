// A line on standard error that says how far the work is. It appears after a second, and only on a
// terminal.
#pragma once

#include <condition_variable>
#include <csie/types.hpp>
#include <mutex>
#include <thread>

namespace csie::cli {

class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { finish(); }

  void show(const Progress& progress);
  /// Erases the line for good.
  void finish();

 private:
  /// One step of the work may take long, so a thread of its own keeps the time.
  void draw_until_finished();

  std::mutex mutex_;
  std::condition_variable wake_;
  std::string text_;
  bool finished_ = false;
  std::thread painter_;
};

/// Erases the line, if it is on the screen. Safe in a signal handler.
void erase_progress_line() noexcept;

}  // namespace csie::cli
