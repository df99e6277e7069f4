// Random equations that are made from their solutions, by the calculus of residues.
#pragma once

#include <csie/solve.hpp>
#include <random>

namespace csie::reference {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  double real(double lo, double hi) { return lo + (hi - lo) * std::ldexp(engine_() >> 11U, -53); }
  int whole(int lo, int hi) { return lo + static_cast<int>(engine_() % (hi - lo + 1)); }
  double power_of_ten(double lo, double hi) { return std::pow(10.0, real(lo, hi)); }
  /// With this modulus.
  Complex complex(double modulus) { return std::polar(modulus, real(-4, 4)); }

 private:
  std::mt19937_64 engine_;
};

struct Known {
  Problem problem;
  List<Function> exact;
  int index = 0;
  /// The relative error at the ends of an interval, which Solution::true_error keeps clear of.
  std::function<double(const Solution&)> end_error = [](const Solution&) { return 0; };
};

struct Recipe {
  Form form = Form::cauchy;
  bool curve = false;
  std::size_t components = 1;
  /// Of each component. Where it is positive, conditions make the solution unique.
  int index = 0;
  bool kernel = false;
  /// Adds a power of 1 - t to u, whose modes then decay slowly. For the unit circle.
  bool rough = false;
};

Known random_closed_equation(Dice& dice, const Recipe& recipe);

/// With random ends and a random a/b. Only Recipe::components and Recipe::kernel are used.
Known random_interval_equation(Dice& dice, const Recipe& recipe);

}  // namespace csie::reference
