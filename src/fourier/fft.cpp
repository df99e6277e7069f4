#include "fourier/fft.hpp"

#include <fftw3.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "core/array.hpp"

namespace csie::fourier {
namespace {

void execute(std::span<const Complex> in, std::span<Complex> out, int sign, double scale) {
  static std::mutex mutex;
  static std::map<std::pair<std::size_t, int>, fftw_plan> plans;
  if (in.empty()) return;
  Array work(in.begin(), in.end());
  auto* data = reinterpret_cast<fftw_complex*>(work.data());
  fftw_plan plan = nullptr;
  {
    const std::lock_guard lock(mutex);
    fftw_plan& cached = plans[{in.size(), sign}];
    if (cached == nullptr) {
      cached = fftw_plan_dft_1d(static_cast<int>(in.size()), data, data, sign, FFTW_ESTIMATE);
    }
    plan = cached;
  }
  fftw_execute_dft(plan, data, data);
  std::transform(work.begin(), work.end(), out.begin(), [&](Complex z) { return scale * z; });
}

}  // namespace

void analyse(std::span<const Complex> values, std::span<Complex> modes) {
  execute(values, modes, FFTW_FORWARD, 1 / static_cast<double>(values.size()));
}

void synthesise(std::span<const Complex> modes, std::span<Complex> values) {
  execute(modes, values, FFTW_BACKWARD, 1);
}

}  // namespace csie::fourier
