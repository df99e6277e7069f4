#include "transform/panel_cauchy.hpp"

#include <gtest/gtest.h>

#include "core/numbers.hpp"

namespace csie::quadrature {
namespace {

TEST(PanelCauchy, TakesChebyshevsFirstKindToTheSecond) {
  // PV∫ T_j/(√(x (1 - x)) (x - x₀)) dx = 2π U_{j-1}(2x₀ - 1)
  const PanelCauchy cauchy({{{Exponent(-0.5), Exponent(-0.5)}}, 23});
  Array values(23);
  for (const double distance : {0.5, 0.13, 1e-6}) {
    cauchy.principal_values(Abscissa::near_end(1, distance), values);
    const double angle = 2 * std::asin(std::sqrt(distance));
    for (std::size_t j = 0; j < values.size(); ++j) {
      const double expected = two_pi * std::sin(j * angle) / std::sin(angle);
      EXPECT_LT(std::abs(values[j] - expected), 1e-14 * (j + 1) / std::sin(angle)) << j;
    }
  }
}

TEST(PanelCauchy, AComplexEndFactorIsAnEigenfunction) {
  // PV∫ w/(x - x₀) dx = -π cot(πα) w(x₀) for w = x^α (1 - x)^(-1 - α)
  const Complex alpha(-0.3, 0.4);
  const EndFactor w{{Exponent(alpha), Real{-1} - Exponent(alpha)}};
  Array value(1);
  for (const Abscissa x : {Abscissa::at(0.41), Abscissa::at(1e-20), Abscissa::near_end(1, 1e-20)}) {
    PanelCauchy({w, 1}).principal_values(x, value);
    EXPECT_LT(std::abs(value[0] / w(x) + pi / std::tan(pi * alpha)), 1e-13);
  }
}

TEST(PanelCauchy, APlainPanelGivesALogarithm) {
  Array values(2);
  PanelCauchy({{}, 2}).principal_values(Abscissa::at(0.25), values);
  EXPECT_LT(std::abs(values[0] - std::log(3.0)), 1e-15);
  EXPECT_LT(std::abs(values[1] - (2 - std::log(3.0) / 2)), 1e-15);
}

}  // namespace
}  // namespace csie::quadrature
