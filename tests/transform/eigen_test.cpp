#include <gtest/gtest.h>

#include <csie/eigen.hpp>

#include "core/numbers.hpp"

namespace csie {
namespace {

Eigen::ArrayXd seven_angles() { return Eigen::ArrayXd::LinSpaced(7, 0, two_pi * 6 / 7); }

TEST(EigenVectors, RealInIsRealOut) {
  const Eigen::VectorXd samples = seven_angles().cos();
  const Eigen::VectorXd image = hilbert(samples);
  EXPECT_LT((image.array() + seven_angles().sin()).abs().maxCoeff(), 1e-15);
  EXPECT_NEAR(hilbert(samples, Eigen::Vector2d(0.3, 9))[1], -std::sin(9), 1e-15);
}

TEST(EigenVectors, RowsAndExpressionsServeAsSamples) {
  Eigen::MatrixXcd rows = Eigen::MatrixXcd::Zero(2, 7);
  rows.row(1) = seven_angles().cos().matrix().transpose() * imaginary_unit;
  EXPECT_LT(std::abs(hilbert(rows.row(1))[2] + Complex(0, std::sin(seven_angles()[2]))), 1e-15);
  const Eigen::VectorXcd signal = transform(Kind::analytic, seven_angles().cos());
  EXPECT_LT(std::abs(signal[3] - std::polar(1.0, seven_angles()[3])), 1e-15);
}

}  // namespace
}  // namespace csie
