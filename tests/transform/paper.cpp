#include "transform/paper.hpp"

#include <csie/quadrature.hpp>

#include "fourier/reference.hpp"

namespace csie::paper {
namespace {

using reference::distance;

double f0(double theta) { return std::exp(2 * std::cos(theta)); }
double f1(double theta) { return std::log(1.5 + std::cos(theta) / 2); }
double f2(double theta) { return std::log(5 + 4 * std::cos(theta)) / 2; }
double f3(double theta) { return std::pow(std::abs(1 + std::cos(theta)), 2.5); }
double f4(double theta) { return std::pow(std::abs(std::sin(theta)), 3.5); }

std::vector<double> bessel_cosines() {
  std::vector<double> cosines{std::cyl_bessel_i(0, 2.0)};
  for (int m = 1; m < 25; ++m) cosines.push_back(2 * std::cyl_bessel_i(m, 2.0));
  return cosines;
}

/// mean + factor log|1 + r e^{iθ}|
std::vector<double> logarithm_cosines(double mean, double factor, double r) {
  std::vector<double> cosines{mean};
  for (int m = 1; m < 60; ++m) cosines.push_back(-factor * std::pow(-r, m) / m);
  return cosines;
}

/// factor |1 + sign e^{ikθ}|^p, by the binomial series.
std::vector<double> power_cosines(double factor, double sign, std::size_t k, double p) {
  constexpr std::size_t terms = 8000;  // the rest is below 1e-14
  std::vector<double> cosines(k * terms);
  double c = cosines[0] = factor * std::tgamma(p + 1) / std::pow(std::tgamma(p / 2 + 1), 2);
  for (std::size_t m = 1; m < terms; ++m) {
    c *= sign * (p / 2 + 1 - m) / (p / 2 + m);
    cosines[k * m] = 2 * c;
  }
  return cosines;
}

}  // namespace

const std::vector<Pair>& printed_pairs() {
  static const std::vector<Pair> pairs{
      {4, 16, -1.622605841221501e+00, -1.329104147077534e+00},
      {8, 16, -1.475904319788829e+00, -1.475811478259103e+00},
      {16, 16, -1.475857899023998e+00, -1.475857899024163e+00},
      {32, 16, -1.475857899024072e+00, -1.475857899024079e+00},
      {64, 16, -1.475857899024066e+00, -1.475857899024052e+00},
      {128, 16, -1.475857899024082e+00, -1.475857899024035e+00},
      {256, 16, -1.475857899024136e+00, -1.475857899024142e+00},
      {4, 32, -8.930293238806029e-01, -6.157479708830708e-01},
      {8, 32, -7.544098378965085e-01, -7.542722106421451e-01},
      {16, 32, -7.543410242694044e-01, -7.543410242692503e-01},
      {32, 32, -7.543410242693269e-01, -7.543410242693250e-01},
      {64, 32, -7.543410242693245e-01, -7.543410242693196e-01},
      {128, 32, -7.543410242692896e-01, -7.543410242693149e-01},
      {256, 32, -7.543410242693608e-01, -7.543410242692843e-01},
  };
  return pairs;
}

Pair our_pair(const Pair& printed) {
  const Values h =
      transform(Kind::hilbert, f0, std::array{pi / printed.pi_over}, {.nodes = printed.n});
  return {printed.n, printed.pi_over, h.szego[0].real(), h.anti_szego[0].real()};
}

double Example::exact_transform(double angle) const {
  double sum = 0;
  for (std::size_t m = cosines.size() - 1; m > 0; --m) sum -= cosines[m] * std::sin(m * angle);
  return sum;
}

std::vector<Row> Example::our_rows() const {
  std::vector<double> targets;
  std::vector<double> exact;
  for (int j = 0; j < 100; ++j) {
    targets.push_back(-pi + two_pi * j / 99);
    exact.push_back(exact_transform(targets.back()));
  }
  std::vector<Row> rows;
  for (const Row& row : printed) {
    // The tolerance only decides the verdict, which the tables do not show.
    const Values h = transform(Kind::hilbert, f, targets, {.tolerance = 1e-6, .nodes = row.n});
    const SzegoRules rules = szego_rules(row.n, 1, pi / row.n);  // the zeros of z^n + 1
    const auto error = [&](const Quadrature& rule) {
      return rule.integrate(f).real() - cosines[0];
    };
    rows.push_back(
        {row.n,
         {distance(h.szego, exact), distance(h.anti_szego, exact), distance(h.values, exact),
          distance(h.szego, h.anti_szego) / 2, error(rules.szego), error(rules.anti_szego),
          error(rules.averaged), (error(rules.anti_szego) - error(rules.szego)) / 2}});
  }
  return rows;
}

const std::vector<Example>& examples() {
  const double r = 3 - std::sqrt(8);
  static const std::vector<Example> all{
      {"f₀ = exp(2 cos θ)",
       f0,
       bessel_cosines(),
       1e-13,
       {
           {4, {1.47e-01, 1.47e-01, 6.66e-05}},
           {8, {6.88e-05, 6.88e-05, 2.02e-13}},
           {16, {1.77e-13, 1.41e-13, 9.57e-14}},
       }},
      {"f₁ = log(3/2 + ½ cos θ)",
       f1,
       logarithm_cosines(-std::log(4 * r), 2, r),
       1e-14,
       {
           {4, {5.69e-04, 5.69e-04, 2.55e-07, 0, 4.33e-04, -4.33e-04, -1.88e-07}},
           {8, {2.47e-07, 2.47e-07, 9.84e-14, 0, 1.88e-07, -1.88e-07, -7.07e-14}},
           {16, {9.52e-14, 9.53e-14, 4.91e-15, 0, 7.13e-14, -7.01e-14, 6.11e-16}},
       }},
      {"f₂ = ½ log(5 + 4 cos θ)",
       f2,
       logarithm_cosines(std::log(2), 1, 0.5),
       1e-13,
       {
           {4, {3.69e-02, 3.60e-02, 1.28e-03, 3.64e-02, 1.52e-02, -1.61e-02, -4.89e-04, -1.56e-02}},
           {8, {1.25e-03, 1.25e-03, 2.66e-06, 1.25e-03, 4.87e-04, -4.89e-04, -9.54e-07, -4.88e-04}},
           {16,
            {2.58e-06, 2.58e-06, 2.10e-11, 2.58e-06, 9.54e-07, -9.54e-07, -7.28e-12, -9.54e-07}},
           {32, {2.03e-11, 2.03e-11, 3.45e-14, 2.03e-11, 7.28e-12, -7.28e-12, 2.22e-16, -7.28e-12}},
       }},
      {"f₃ = |1 + cos θ|^(5/2)",
       f3,
       power_cosines(std::pow(2, -2.5), 1, 1, 5),
       2e-12,
       {
           {4, {9.97e-03, 1.00e-02, 1.89e-04, 9.97e-03, 6.34e-03, -6.46e-03, -6.03e-05, -6.40e-03}},
           {8, {1.86e-04, 1.83e-04, 5.31e-06, 1.85e-04, 5.86e-05, -6.03e-05, -8.47e-07, -5.95e-05}},
           {16,
            {4.64e-06, 4.67e-06, 1.62e-07, 4.64e-06, 8.21e-07, -8.47e-07, -1.29e-08, -8.34e-07}},
           {32,
            {1.41e-07, 1.41e-07, 5.02e-09, 1.41e-07, 1.25e-08, -1.29e-08, -2.02e-10, -1.27e-08}},
           {64,
            {3.73e-09, 3.42e-09, 1.57e-10, 3.58e-09, 1.92e-10, -2.02e-10, -4.74e-12, -1.97e-10}},
           {128,
            {1.16e-10, 1.07e-10, 4.79e-12, 1.12e-10, 1.55e-12, -4.67e-12, -1.56e-12, -3.11e-12}},
           {256,
            {3.53e-12, 3.51e-12, 8.11e-13, 3.49e-12, -1.20e-12, -1.36e-12, -1.28e-12, -8.13e-14}},
       }},
      {"f₄ = |sin θ|^(7/2)",
       f4,
       power_cosines(std::pow(2, -3.5), -1, 2, 3.5),
       1e-9,
       {
           {8, {2.55e-03, 2.48e-03, 1.90e-04, 0, -1.12e-03, 1.21e-03, 4.45e-05}},
           {16, {1.86e-04, 1.81e-04, 1.61e-05, 0, -4.08e-05, 4.45e-05, 1.89e-06}},
           {32, {1.32e-05, 1.34e-05, 1.40e-06, 0, -1.72e-06, 1.89e-06, 8.26e-08}},
           {64, {1.15e-06, 1.08e-06, 1.23e-07, 0, -7.53e-08, 8.26e-08, 3.65e-09}},
           {128, {1.01e-07, 8.06e-08, 1.01e-08, 0, -3.31e-09, 3.65e-09, 1.66e-10}},
           {256, {8.19e-09, 7.85e-09, 1.73e-10, 0, -1.41e-10, 1.67e-10, 1.29e-11}},
       }},
  };
  return all;
}

}  // namespace csie::paper
