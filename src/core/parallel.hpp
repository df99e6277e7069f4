// The one place that starts threads.
#pragma once

#include <cstddef>
#include <functional>

namespace csie {

/// Follows OMP_NUM_THREADS. It is 1 inside a parallel region, and in a forked child, where the
/// OpenMP runtime would wait for threads that no longer exist.
std::size_t thread_count();

namespace detail {
void run_parts(std::size_t count, std::size_t parts,
               const std::function<void(std::size_t, std::size_t)>& body);
}

/// Calls body(begin, end) on parts of [0, count), each of at least `grain` items and on its own
/// thread. An exception in any part is rethrown here.
template <class Body>
void parallel_for(std::size_t count, std::size_t grain, const Body& body) {
  const std::size_t most = count / (grain == 0 ? 1 : grain);
  const std::size_t threads = most < 2 ? 1 : thread_count();
  if (threads == 1) {
    body(std::size_t{0}, count);
  } else {
    detail::run_parts(count, most < threads ? most : threads, std::cref(body));
  }
}

}  // namespace csie
