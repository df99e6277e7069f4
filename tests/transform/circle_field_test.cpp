#include <gmock/gmock.h>

#include <csie/transform.hpp>

#include "fourier/reference.hpp"
#include "fourier/refusal.hpp"

namespace csie {
namespace {

TEST(CauchyIntegral, IsAsAccurateBesideTheCircleAsFarAway) {
  const Complex pole(0.3, -0.9);
  std::vector<Complex> z;
  std::vector<Complex> expected;
  for (const double radius : {0.0, 0.5, 1 - 1e-6, 1 - 1e-14, 1 + 1e-14, 1.001, 1e3, 1e300}) {
    for (const double angle : {0.0, -1.25, 3.0}) {
      z.push_back(std::polar(radius, angle));
      expected.push_back(radius < 1 ? std::exp(z.back()) : 1.0 / (pole - z.back()));
    }
  }
  const Values field =
      cauchy_integral([&](Complex t) { return std::exp(t) + 1.0 / (t - pole); }, z);
  EXPECT_EQ(field.status, Status::solved);
  EXPECT_LE(reference::distance(field.values, expected),
            field.error_estimate / (1 - std::abs(pole)));
}

TEST(CauchyIntegral, OfSamplesHonoursTheirFirstAngle) {
  std::vector<Complex> samples(5);
  for (std::size_t j = 0; j < 5; ++j) samples[j] = 2 * std::cos(1 + two_pi * j / 5);
  const std::vector<Complex> z{{0.1, 0.2}, {0, 4}};
  const Values field = cauchy_integral(Function::from_samples(samples, 1), z);
  EXPECT_LT(reference::distance(field.values, std::vector{z[0], -1.0 / z[1]}), 2e-15);
}

TEST(CauchyIntegral, RefusesAPointOnTheCircle) {
  const auto refusal = [](Complex z) {
    return refusal_of([&] { return cauchy_integral(1, {&z, 1}); });
  };
  EXPECT_THAT(refusal(std::polar(1.0, 0.3)), testing::ContainsRegex("^field: .*on the contour"));
  EXPECT_THAT(refusal(std::nan("")), testing::HasSubstr("not a finite number"));
}

}  // namespace
}  // namespace csie
