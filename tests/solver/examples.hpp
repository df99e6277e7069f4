// Pieces from which the tests put their equations together.
#pragma once

#include <gmock/gmock.h>

#include <csie/solve.hpp>

#include "core/numbers.hpp"
#include "fourier/refusal.hpp"

namespace csie::reference {

using testing::HasSubstr;

inline constexpr Interval crack{-1, 1, {End::unbounded, End::unbounded}};

/// r^|m| is its eigenvalue for the mode m.
inline Kernel poisson_kernel(double r) {
  return [r](double x, double y) {
    return (1 - r * r) / ((1 - r) * (1 - r) + 4 * r * std::pow(std::sin((x - y) / 2), 2)) / two_pi;
  };
}

inline Function power_of_t(int m, Complex factor = 1) {
  return [=](double theta) { return factor * std::polar(1.0, m * theta); };
}

/// Solved, within the estimate of the known solution.
inline void expect_solution(const Solution& u, const List<Function>& exact) {
  ASSERT_EQ(u.status(), Status::solved) << u.message();
  EXPECT_LE(u.true_error(exact), u.error_estimate() + 2e-15);
}

inline void expect_outcome(const Solution& u, Status status, const std::string& words) {
  EXPECT_EQ(u.status(), status) << u.message();
  EXPECT_THAT(u.message(), HasSubstr(words));
}

}  // namespace csie::reference
