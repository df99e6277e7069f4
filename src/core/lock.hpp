// The one lock of the library, which guards its caches.
#pragma once

#include <mutex>

namespace csie {

/// fork() waits for it, so that a child never inherits it locked. It is not recursive.
[[nodiscard]] std::unique_lock<std::mutex> lock_shared_state();

}  // namespace csie
