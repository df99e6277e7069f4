#include "core/parallel.hpp"

#include <omp.h>
#include <unistd.h>

#include <exception>
#include <vector>

namespace csie {
namespace {

const pid_t loading_process = getpid();

}  // namespace

std::size_t thread_count() {
  if (omp_in_parallel() != 0 || getpid() != loading_process) return 1;
  return static_cast<std::size_t>(omp_get_max_threads());
}

void detail::run_parts(std::size_t count, std::size_t parts,
                       const std::function<void(std::size_t, std::size_t)>& body) {
  std::vector<std::exception_ptr> failures(parts);
#pragma omp parallel for num_threads(parts) schedule(static, 1)
  for (std::size_t part = 0; part < parts; ++part) {
    try {
      body(count * part / parts, count * (part + 1) / parts);
    } catch (...) {
      failures[part] = std::current_exception();
    }
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace csie
