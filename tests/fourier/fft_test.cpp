#include "fourier/fft.hpp"

#include <gtest/gtest.h>

#include "fourier/series.hpp"

namespace csie::fourier {
namespace {

TEST(Fft, GridPointsAreTheFirstMode) {
  Array values(7);
  grid_points(7, 0, 0, values);
  analyse(values, values);
  for (std::size_t j = 0; j < 7; ++j) EXPECT_LT(std::abs(values[j] - (j == 1 ? 1.0 : 0.0)), 1e-15);
}

}  // namespace
}  // namespace csie::fourier
