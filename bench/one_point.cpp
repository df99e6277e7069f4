// One value of H exp(2 cos θ) to 1e-12, by csie and by GSL's routine for principal values.
#include <benchmark/benchmark.h>
#include <gsl/gsl_integration.h>

#include <csie/transform.hpp>
#include <memory>
#include <numbers>

namespace {

using std::numbers::pi;

constexpr double target = 0.3;
constexpr double tolerance = 1e-12;

double f(double theta) { return std::exp(2 * std::cos(theta)); }

/// f = I₀(2) + 2 Σ I_m(2) cos mθ
double exact_value() {
  double sum = 0;
  for (int m = 25; m > 0; --m) sum -= 2 * std::cyl_bessel_i(m, 2.0) * std::sin(m * target);
  return sum;
}

template <class Method>
void measure(benchmark::State& state, const Method& method) {
  if (!(std::abs(method() / exact_value() - 1) <= tolerance)) state.SkipWithError("wrong answer");
  while (state.KeepRunning()) benchmark::DoNotOptimize(method());
}

void by_csie(benchmark::State& state) {
  measure(state, [] {
    const csie::Value h = csie::hilbert(f, target, {.tolerance = tolerance});
    return h.status == csie::Status::solved ? h.value.real() : 0;
  });
}

/// qawc divides by θ - target itself. Its workspace is allocated outside the timing.
void by_qawc(benchmark::State& state) {
  constexpr std::size_t intervals = 1000;
  const std::unique_ptr<gsl_integration_workspace, void (*)(gsl_integration_workspace*)> workspace(
      gsl_integration_workspace_alloc(intervals), gsl_integration_workspace_free);
  const auto numerator = [](double theta, void* /*parameters*/) {
    const double x = theta - target;
    return f(theta) * (x == 0 ? 2 : x / std::tan(x / 2)) / (2 * pi);
  };
  gsl_function integrand{numerator, nullptr};
  measure(state, [&] {
    double value = 0;
    double error = 0;
    gsl_integration_qawc(&integrand, target - pi, target + pi, target, 0, tolerance, intervals,
                         workspace.get(), &value, &error);
    return value;
  });
}

}  // namespace

BENCHMARK(by_csie);
BENCHMARK(by_qawc);
