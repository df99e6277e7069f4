#include "core/lock.hpp"

#include <pthread.h>

namespace csie {
namespace {

std::mutex shared_state;

void before_fork() { shared_state.lock(); }
void after_fork() { shared_state.unlock(); }

[[maybe_unused]] const int fork_handlers = pthread_atfork(before_fork, after_fork, after_fork);

}  // namespace

std::unique_lock<std::mutex> lock_shared_state() { return std::unique_lock(shared_state); }

}  // namespace csie
