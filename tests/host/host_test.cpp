// Each test plays a host in a process of its own, since what it does to FFTW and OpenMP lasts.
#include <dlfcn.h>
#include <fftw3.h>
#include <gtest/gtest.h>
#include <omp.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <functional>
#include <thread>

namespace {

constexpr int short_length = 4096;
/// Long enough for threads.
constexpr int long_length = 1 << 19;
/// In seconds. It only turns a hang into a failure.
constexpr unsigned patience = 120;

void* load_plugin() { return dlopen(CSIE_PLUGIN, RTLD_NOW | RTLD_LOCAL); }

std::size_t digest(std::size_t n) {
  static void* const symbol = dlsym(load_plugin(), "transform_digest");
  return reinterpret_cast<std::size_t (*)(std::size_t)>(symbol)(n);
}

/// What `work` returns in a forked child, or 0 if that hangs or crashes.
std::size_t in_child(const std::function<std::size_t()>& work) {
  void* page = mmap(nullptr, 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  auto& result = *static_cast<std::size_t*>(page);
  const pid_t child = fork();
  if (child == 0) {
    alarm(patience);
    result = work();
    _exit(0);
  }
  waitpid(child, nullptr, 0);
  return result;
}

std::size_t usual_digest(std::size_t n) {
  return in_child([n] { return digest(n); });
}

void plan_as_host(int n, unsigned flags) {
  fftw_complex* in = fftw_alloc_complex(n);
  fftw_complex* out = fftw_alloc_complex(n);
  fftw_destroy_plan(fftw_plan_dft_1d(n, in, out, FFTW_FORWARD, flags));
  fftw_free(in);
  fftw_free(out);
}

std::size_t threads_of_host_region() {
  std::atomic<std::size_t> threads = 0;
#pragma omp parallel num_threads(2)
  ++threads;
  return threads;
}

std::ptrdiff_t running_threads() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

/// Runs `is_well` in a new program, which was not forked and has not loaded the plugin.
void expect_as_host(const std::function<bool()>& is_well) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT((alarm(patience), _exit(is_well() ? 0 : 1)), testing::ExitedWithCode(0), "");
}

TEST(Host, AChildMayLoadUsAfterItsParentUsedOpenMp) {
  expect_as_host([] {
    const std::size_t usual = usual_digest(long_length);
    omp_set_num_threads(2);
    return usual != 0 && threads_of_host_region() == 2 && usual_digest(long_length) == usual;
  });
}

TEST(Host, AChildMayUseOpenMpAfterWeDid) {
  expect_as_host([] {
    omp_set_num_threads(2);
    digest(long_length);
    return running_threads() == 2 && in_child(threads_of_host_region) == 2;
  });
}

TEST(Host, TheNumberOfThreadsChangesNoBit) {
  expect_as_host([] {
    const std::size_t usual = usual_digest(long_length);
    omp_set_num_threads(3);
    return digest(long_length) == usual && omp_get_max_threads() == 3;
  });
}

TEST(Host, ItsFftwThreadsAreNeitherUsedNorReset) {
  expect_as_host([] {
    constexpr int n = 1 << 15;
    const std::size_t usual = usual_digest(n);
    omp_set_num_threads(1);
    fftw_init_threads();
    fftw_plan_with_nthreads(4);
    return digest(n) == usual && running_threads() == 1 && fftw_planner_nthreads() == 4 &&
           usual_digest(n) == usual;
  });
}

TEST(Host, ItsWisdomAndItsCleanupChangeNoBit) {
  expect_as_host([] {
    bool is_well = true;
    fftw_set_timelimit(0.2);
    for (const int n : {64, 360, 1024, short_length}) {
      const std::size_t usual = in_child([n] { return fftw_forget_wisdom(), digest(n); });
      plan_as_host(n, FFTW_MEASURE);
      is_well = is_well && in_child([n] { return digest(n); }) == usual;
    }
    const std::size_t before = digest(short_length);
    fftw_cleanup();
    plan_as_host(short_length, FFTW_ESTIMATE);
    return is_well && digest(short_length) == before;
  });
}

TEST(Host, ItMayForkWhileItsOtherThreadPlans) {
  expect_as_host([] {
    const std::size_t usual = usual_digest(short_length);
    load_plugin();
    std::atomic<bool> is_done = false;
    std::thread planner([&] {
      for (int n = 1000; !is_done; ++n) plan_as_host(n, FFTW_ESTIMATE), usleep(50);
    });
    bool is_well = true;
#ifndef __SANITIZE_ADDRESS__  // whose allocator may itself be locked at a fork
    for (int trial = 0; trial < 10; ++trial)
      is_well = is_well && usual_digest(short_length) == usual;
#endif
    is_done = true;
    planner.join();
    return is_well && digest(short_length) == usual;
  });
}

TEST(Host, ItMayPlanAfterUnloadingUs) {
  expect_as_host([] {
    const bool is_closed = dlclose(load_plugin()) == 0;
    plan_as_host(short_length, FFTW_ESTIMATE);
    return is_closed;
  });
}

}  // namespace
