#include <gmock/gmock.h>

#include <csie/transform.hpp>

#include "fourier/reference.hpp"
#include "fourier/refusal.hpp"
#include "transform/symbols.hpp"

namespace csie {
namespace {

using testing::HasSubstr;

/// mean + outer t/(1 - p t) + inner/(t - q) + high t^degree, whose transforms are known.
struct KnownFunction {
  Complex mean{}, outer{}, p{}, inner{}, q{}, high{};
  int degree = 1;

  [[nodiscard]] Complex mixed(double theta, Complex zero, Complex plus, Complex minus) const {
    const Complex t = std::polar(1.0, theta);
    const Complex wave(reference::wave(degree, theta));
    return zero * mean + plus * (outer * t / (1.0 - p * t) + high * wave) + minus * inner / (t - q);
  }
  [[nodiscard]] Complex operator()(double theta) const { return mixed(theta, 1, 1, 1); }
  [[nodiscard]] Complex image(Kind kind, double theta) const {
    return mixed(theta, symbol(kind, 0), symbol(kind, 1), symbol(kind, -1));
  }

  /// What error_estimate estimates, at these angles.
  [[nodiscard]] double error(Kind kind, std::span<const double> angles,
                             std::span<const Complex> values) const {
    double scale = std::abs(image(kind, -std::arg(p)));
    scale = std::max(scale, std::abs(image(kind, std::arg(q))));
    for (int j = 0; j < 257; ++j) scale = std::max(scale, std::abs(image(kind, two_pi * j / 257)));
    std::vector<Complex> expected;
    for (const double angle : angles) expected.push_back(image(kind, angle));
    return reference::distance(values, expected) / scale;
  }
};

KnownFunction random_function(std::mt19937_64& engine) {
  std::uniform_real_distribution<double> uniform;
  const auto number = [&](double size) { return std::polar(size, two_pi * uniform(engine)); };
  const auto decades = [&](double count) { return std::pow(10, -count * uniform(engine)); };
  return {number(1),
          number(1),
          number(1 - decades(2)),
          number(decades(10)),
          number(1 - decades(2)),
          number(decades(20)),
          1 << (engine() % 9)};
}

TEST(Transform, TheEstimateIsNeverBelowTheErrorOnAnyPath) {
  std::mt19937_64 engine(7);
  for (int trial = 0; trial < 126; ++trial) {
    const KnownFunction f = random_function(engine);
    const Kind kind = all_kinds[trial % 4];
    const Options options{.tolerance = std::pow(10, -3 - trial % 9), .rule = Rule(trial % 3)};
    const std::vector<double> angles = reference::random_reals(trial % 7 + 1, pi);

    const Values many = transform(kind, f, angles, options);
    EXPECT_EQ(many.status, Status::solved) << trial << " " << many.message;
    EXPECT_LE(f.error(kind, angles, many.values), many.error_estimate) << trial;

    const double beside_pole = principal_angle(std::arg(f.q) + 0.01);
    const Value one = transform(kind, f, beside_pole, options);
    EXPECT_LE(f.error(kind, {&beside_pole, 1}, {&one.value, 1}), one.error_estimate) << trial;
    EXPECT_LE(one.error_estimate, options.tolerance) << trial;

    const Values fixed = transform(kind, f, angles, {.nodes = 1 + trial, .rule = options.rule});
    EXPECT_LE(f.error(kind, angles, fixed.values), 1.01 * fixed.error_estimate) << trial;
  }
}

TEST(Transform, OneValueOfASmoothFunctionTakesFewSamples) {
  int calls = 0;
  const auto f = [&](double theta) {
    ++calls;
    return std::exp(2 * std::cos(theta));
  };
  const Value h = hilbert(f, pi / 16);
  EXPECT_EQ(h.status, Status::solved);
  EXPECT_NEAR(h.value.real(), -1.475857899024079, 5e-15);
  EXPECT_EQ(h.value.imag(), 0);
  EXPECT_LE(calls, 70);
}

TEST(Transform, SeesAModeThatEveryCoarseGridTakesForAConstant) {
  for (const int degree : {256, 4096, 16384}) {
    const KnownFunction f{.mean = 1, .high = 1, .degree = degree};
    const Options options{.tolerance = 1e-9};
    EXPECT_LT(std::abs(hilbert(f, 0.3, options).value - f.image(Kind::hilbert, 0.3)), 1e-9);
    const Values fixed = transform(Kind::hilbert, f, std::array{0.3}, {.nodes = 4});
    EXPECT_LT(std::abs(fixed.szego[0] - fixed.anti_szego[0]), 1e-9);
    EXPECT_EQ(fixed.status, Status::not_converged);
  }
}

// Far from a narrow peak of area A at θ₀, the transform is A cot((θ₀ - φ)/2)/2π.
TEST(Transform, SeesANarrowPeakFarFromTheTarget) {
  const double width = 1e-3;
  const auto f = [&](double theta) { return 1 + std::exp(-std::pow((theta - 2) / width, 2)); };
  const Values h = transform(Kind::hilbert, f, std::array{0.0}, {.tolerance = 1e-10});
  EXPECT_NEAR(h.values[0].real(), width * std::sqrt(pi) / two_pi / std::tan(1), 1e-10);
}

TEST(Transform, AKinkIsSolvedToALooseTolerance) {
  const auto f = [](double theta) { return std::abs(std::sin(theta)); };
  for (const double angle : {1e-3, 0.04, 1.0}) {
    for (const double tolerance : {0.3, 1e-2, 1e-4}) {
      const Value h = hilbert(f, angle, {.tolerance = tolerance});
      const double exact = -2 / pi * std::sin(angle) * std::log(std::tan(angle / 2));
      EXPECT_EQ(h.status, Status::solved);
      EXPECT_LE(std::abs(h.value - exact), 0.42 * h.error_estimate);  // max |H f| = 0.422
    }
  }
}

TEST(Transform, AJumpIsNotConvergedWithHonestValues) {
  const auto f = [](double theta) { return theta > 0.7 && theta < 2; };
  const Value h = hilbert(f, -1, {.max_nodes = 1 << 16});
  EXPECT_EQ(h.status, Status::not_converged);
  EXPECT_THAT(h.message, HasSubstr("jumps"));
  EXPECT_GT(h.error_estimate, 0.1);
  EXPECT_NEAR(h.value.real(), std::log(std::sin(1.5) / std::sin(0.85)) / pi, 1e-4);
}

TEST(Transform, RoundingUnderALargeMeanIsNotCalledSolved) {
  const Value h = hilbert([](double theta) { return 1e8 + std::cos(theta); }, 1);
  EXPECT_EQ(h.status, Status::not_converged);
  EXPECT_THAT(h.message, HasSubstr("rounding"));
  EXPECT_LE(std::abs(h.value + std::sin(1)), h.error_estimate);
}

TEST(Transform, ATransformThatVanishesIsSolved) {
  const Function inner = [](Complex t) { return 1.0 / (t - 0.97); };
  for (const auto& [kind, f] :
       {std::pair{Kind::analytic, inner}, {Kind::hilbert, 3}, {Kind::cauchy, 0}}) {
    const Value h = transform(kind, f, 0.4);
    EXPECT_EQ(h.status, Status::solved) << h.message;
    EXPECT_LT(std::abs(h.value), 1e-12);
  }
}

TEST(Transform, ScalingChangesNothing) {
  for (const double factor : {1e-200, 1e-18, 1e18, 1e200}) {
    const Value h = hilbert([&](double theta) { return factor * std::sin(3 * theta); }, 1e6);
    EXPECT_EQ(h.nodes, 32);
    EXPECT_NEAR(h.value.real() / factor, std::cos(3e6), 1e-14);
  }
}

TEST(Transform, AFormulaThatIsZeroOverZeroAtTheTargetIsNoFault) {
  const Value h = hilbert([](double theta) { return std::sin(2 * theta) / std::sin(theta); }, 0);
  EXPECT_EQ(h.status, Status::solved);
  EXPECT_LT(std::abs(h.value), 1e-14);
}

TEST(Transform, KeepsToMaxNodes) {
  const KnownFunction f{.outer = 1, .p = 0.999};
  for (const std::size_t most : {5, 100, 3000}) {
    const Value h = hilbert(f, 0.3, {.max_nodes = most});
    EXPECT_EQ(h.status, Status::not_converged);
    EXPECT_LE(h.nodes, most);
  }
}

TEST(Transform, RefusesAPoleOrANanWithItsPlace) {
  const Function pole = [](Complex t) { return 1.0 / (t - std::polar(1.0, 0.7)); };
  const Function root = [](double theta) { return std::sqrt(3 - theta); };
  for (const Options& options : {Options{.max_nodes = 1 << 14}, Options{.nodes = 8}}) {
    EXPECT_THAT(refusal_of([&] { return hilbert(pole, 0, options); }),
                testing::ContainsRegex("^f: .*pole.*theta = 0.7"));
    EXPECT_THAT(refusal_of([&] { return hilbert(root, 0, options); }),
                testing::ContainsRegex("^f: .*theta = 3.* not a finite"));
  }
}

TEST(Transform, RefusesABadRequest) {
  EXPECT_THAT(refusal_of([] { return hilbert(1, infinity); }), HasSubstr("at: "));
  EXPECT_THAT(refusal_of([] { return hilbert(1, 0, {.tolerance = 0}); }), HasSubstr("tolerance"));
  const std::vector<double> angles(5000);
  EXPECT_THAT(refusal_of([&] { return transform(Kind::cauchy, 1, angles, {.nodes = 1 << 20}); }),
              HasSubstr("limit"));
  EXPECT_THROW((void)hilbert(1, 0, {.progress = [](const Progress&) { return false; }}), Cancelled);
}

}  // namespace
}  // namespace csie
