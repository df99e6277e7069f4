#include "transform/paper.hpp"

#include <gtest/gtest.h>

#include "core/numbers.hpp"

namespace csie::paper {
namespace {

TEST(Paper, TheRulesGiveThePrintedValues) {
  for (const Pair& printed : printed_pairs()) {
    // From n = 16 on, the printed values wander by rounding.
    const double within = printed.n <= 8 ? 1e-14 : 1e-13;
    const Pair ours = our_pair(printed);
    EXPECT_NEAR(ours.szego, printed.szego, within) << printed.n;
    EXPECT_NEAR(ours.anti_szego, printed.anti_szego, within) << printed.n;
  }
}

TEST(Paper, TheErrorsAndEstimatesAreThePrintedOnes) {
  for (const Example& example : examples()) {
    const std::vector<Row> ours = example.our_rows();
    for (std::size_t row = 0; row < ours.size(); ++row) {
      for (std::size_t k = 0; k < columns.size(); ++k) {
        const double printed = example.printed[row].figures[k];
        if (printed == 0) continue;
        EXPECT_NEAR(ours[row].figures[k], printed,
                    0.005 * std::abs(printed) + example.reference_error)
            << example.name << ", n = " << ours[row].n << ", " << columns[k];
      }
    }
  }
}

TEST(Paper, TheTwoRulesErrInOppositeDirections) {
  const Example& example = examples()[1];
  const std::vector<double> targets{-3, -2.1, -1.2, -0.4, 0, 0.3, 0.9, 2.5};
  const Values h = transform(Kind::hilbert, example.f, targets, {.nodes = 4});
  for (std::size_t j = 0; j < targets.size(); ++j) {
    const double exact = example.exact_transform(targets[j]);
    EXPECT_NEAR((h.szego[j].real() - exact) / (h.anti_szego[j].real() - exact), -1, 0.05);
  }
}

TEST(Paper, EveryExampleIsSolvedWithinItsEstimate) {
  for (const Example& example : examples()) {
    for (const double angle : {0.0, 0.3, pi / 16, 3.1}) {
      const Value h = hilbert(example.f, angle, {.tolerance = 1e-11});
      EXPECT_EQ(h.status, Status::solved) << example.name;
      // The largest |H f| is below the sum of the coefficients.
      double scale = 0;
      for (const double c : std::span(example.cosines).subspan(1)) scale += std::abs(c);
      EXPECT_LE(std::abs(h.value - example.exact_transform(angle)), scale * h.error_estimate);
    }
  }
}

}  // namespace
}  // namespace csie::paper
