// An equation as it is written down: its form, its contour, its data and its side conditions.
#pragma once

#include <array>
#include <csie/function.hpp>
#include <initializer_list>
#include <variant>
#include <vector>

namespace csie {

/// Books differ on these factors, so there is no default.
enum class Form {
  /// a u(t) + b/(pi i) PV∫ u(s)/(s - t) ds + ∫ k(t, s) u(s) ds = f, on a closed contour.
  cauchy = 1,
  /// a u(θ) + b/(2 pi) PV∫ cot((σ - θ)/2) u(σ) dσ + ∫ k(θ, σ) u(σ) dσ = f, on the unit circle.
  hilbert,
  /// a u(t) + b/pi PV∫ u(s)/(s - t) ds + ∫ k(t, s) u(s) ds = f, with a/b a real constant.
  interval,
  /// Φ⁺ = G Φ⁻ + g with Φ⁺ on the left and Φ(∞) = infinity; u = Φ⁺ - Φ⁻.
  riemann,
};

struct UnitCircle {};

/// A smooth closed curve that does not cross itself, followed as theta grows.
struct Curve {
  Function z{};  ///< a function on the unit circle
};

enum class End { bounded = 1, unbounded };

struct Interval {
  double lo = -1;
  double hi = 1;
  std::array<End, 2> ends{};  ///< how u behaves at lo and at hi; there is no default
};

using Contour = std::variant<UnitCircle, Curve, Interval>;

/// One entry for each component of a system, or a single entry that serves them all.
template <class Entry>
struct List {
  List() = default;
  template <std::convertible_to<Entry> Value>
  List(Value value) : entries{Entry(std::move(value))} {}
  List(std::initializer_list<Entry> list) : entries(list), single(false) {}
  List(std::vector<Entry> list) : entries(std::move(list)), single(false) {}

  std::vector<Entry> entries{Entry{}};
  bool single = true;
};

/// The rows of a square matrix, or a single entry that means that multiple of the identity.
template <class Entry>
struct Matrix {
  Matrix() = default;
  template <std::convertible_to<Entry> Value>
  Matrix(Value value) : rows{std::vector<Entry>(1, Entry(std::move(value)))} {}
  Matrix(std::initializer_list<std::initializer_list<Entry>> list)
      : rows(list.begin(), list.end()), single(false) {}
  Matrix(std::vector<std::vector<Entry>> list) : rows(std::move(list)), single(false) {}

  std::vector<std::vector<Entry>> rows{std::vector<Entry>(1)};
  bool single = true;
};

/// u(at) = value, or ∫ integral(s) u(s) ds = value (dσ in Form::hilbert). Set one of the two.
struct Condition {
  std::optional<double> at{};  ///< theta, or t on an interval
  std::optional<Function> integral{};
  Complex value{};
  std::size_t component = 0;  ///< counted from 0
};

/// Whatever is left out is zero. G, g and infinity belong to Form::riemann, and a, b, k and f to
/// the rest.
struct Problem {
  Form form{};
  Contour contour{};
  Matrix<Function> a{};
  Matrix<Function> b{};
  Matrix<Kernel> k{};
  List<Function> f{};
  Matrix<Function> G{};
  List<Function> g{};
  List<Complex> infinity{};
  std::vector<Condition> conditions{};
};

}  // namespace csie
