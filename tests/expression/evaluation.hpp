// Evaluating a Function or a Kernel at a list of points, for tests.
#pragma once

#include <gmock/gmock.h>

#include <csie/function.hpp>
#include <vector>

namespace csie::test {

struct Grid {
  std::vector<Complex> t;
  std::vector<double> theta;

  [[nodiscard]] Points points() const { return {t, theta}; }
};

inline Grid on_circle(std::vector<double> angles) {
  Grid grid{{}, std::move(angles)};
  for (const double angle : grid.theta) grid.t.push_back(std::polar(1.0, angle));
  return grid;
}

inline Grid on_line(const std::vector<double>& points) {
  return {{points.begin(), points.end()}, points};
}

/// n numbers from `first` up to, but without, `last`.
inline std::vector<double> spaced(std::size_t n, double first, double last) {
  std::vector<double> numbers(n);
  for (std::size_t j = 0; j < n; ++j) numbers[j] = first + (last - first) * j / n;
  return numbers;
}

inline std::vector<Complex> values_of(const Function& f, const Grid& grid) {
  std::vector<Complex> values(grid.t.size());
  f(grid.points(), values);
  return values;
}

inline std::vector<Complex> values_of(const Kernel& k, const Grid& targets, const Grid& sources) {
  std::vector<Complex> values(targets.t.size() * sources.t.size());
  k(targets.points(), sources.points(), values);
  return values;
}

inline Complex at_angle(const Function& f, double theta) {
  return values_of(f, on_circle({theta}))[0];
}

inline auto IsCloseTo(Complex wanted, double relative = 2e-15) {
  return testing::ResultOf([wanted](Complex got) { return std::abs(got - wanted); },
                           testing::Le(relative * std::abs(wanted)));
}

/// The message of the InputError that `call` throws.
template <class Call>
std::string refusal(const Call& call) {
  try {
    static_cast<void>(call());
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace csie::test
