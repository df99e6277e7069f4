#include "problem/balance.hpp"

#include <gtest/gtest.h>

#include "solver/random_equations.hpp"

namespace csie::problem {
namespace {

TEST(Balance, GivesEachRowAndColumnAnEntryNearOneAndNoneMuchLarger) {
  reference::Dice dice(11);
  for (int draw = 0; draw < 200; ++draw) {
    const auto n = static_cast<std::size_t>(dice.whole(1, 7));
    const auto turn = static_cast<std::size_t>(dice.whole(0, 6));
    std::vector<double> m(n * n);
    DataSizes data;
    for (std::size_t k = 0; k < m.size(); ++k) {
      const bool is_needed = (k / n + turn) % n == k % n;
      m[k] = is_needed || dice.whole(0, 1) == 0 ? dice.power_of_ten(-18, 18) : 0;
      if (k < n && draw % 2 == 0) data.right_side.push_back(dice.power_of_ten(-18, 18));
    }
    const Scales scales = balance(m, data);
    std::vector<double> largest(2 * n, 0.0);
    for (std::size_t k = 0; k < m.size(); ++k) {
      const double entry = scales.rows[k / n] * m[k] * scales.columns[k % n];
      for (const std::size_t line : {k / n, n + k % n})
        largest[line] = std::max(largest[line], entry);
    }
    EXPECT_GE(std::ranges::min(largest), 0.99) << draw;
    EXPECT_LE(std::ranges::max(largest), 4.01) << draw;
  }
}

TEST(Balance, ScalesAnUncoupledUnknownOnlyIfItsDataAreSmall) {
  const std::vector<double> m{1, 1e-17, 0, 1};
  EXPECT_EQ(balance(m, {.right_side = {1, 1}}).columns, (std::vector<double>{1, 1}));
  EXPECT_EQ(balance(m, {.right_side = {0x1p-40, 1}}).columns, (std::vector<double>{0x1p-37, 1}));
}

TEST(Balance, BySimilarityEvensOutACycle) {
  const std::vector<double> d = balance_by_similarity(std::vector<double>{1, 0x1p-30, 0x1p30, 1});
  EXPECT_EQ(d[1] / d[0], 0x1p30);
}

}  // namespace
}  // namespace csie::problem
