#include <fftw3.h>

#include <algorithm>
#include <array>
#include <atomic>

#include "core/array.hpp"
#include "core/lock.hpp"
#include "fourier/short_dft.hpp"

namespace csie::fourier {
namespace {

// FFTW has one planner for the whole process, which the host program may use too. Its lock is
// turned on at load time, since that is not safe while another thread plans.
[[maybe_unused]] const bool planner_is_guarded = (fftw_make_planner_thread_safe(), true);

// Plans last as long as the process, so finding one takes no lock.
std::array<std::atomic<fftw_plan>, 2 * short_dft_bound> plans;

/// FFTW takes no const, but leaves the input of a complex transform as it is.
fftw_complex* for_fftw(const Complex* data) {
  return reinterpret_cast<fftw_complex*>(const_cast<Complex*>(data));
}

fftw_plan find_plan(std::size_t n, Direction direction) {
  const bool forward = direction == Direction::forward;
  std::atomic<fftw_plan>& plan = plans.at(2 * n + (forward ? 0 : 1));
  if (plan == nullptr) {
    const Array arrays(2 * n);
    const auto lock = lock_shared_state();
    // FFTW_MEASURE would choose by the clock, and results would differ from run to run.
    if (plan == nullptr) {
      plan = fftw_plan_dft_1d(static_cast<int>(n), for_fftw(arrays.data()), for_fftw(&arrays[n]),
                              forward ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
    }
  }
  return plan;
}

bool suits_plan(const Complex* data) { return fftw_alignment_of(*for_fftw(data)) == 0; }

}  // namespace

void short_dft(std::size_t n, Direction direction, const Complex* in, Complex* out) {
  fftw_plan plan = find_plan(n, direction);
  if (suits_plan(in) && suits_plan(out)) {
    fftw_execute_dft(plan, for_fftw(in), for_fftw(out));
  } else {
    Array aligned(2 * n);
    std::copy_n(in, n, aligned.data());
    fftw_execute_dft(plan, for_fftw(aligned.data()), for_fftw(&aligned[n]));
    std::copy_n(&aligned[n], n, out);
  }
}

}  // namespace csie::fourier
