#include "problem/reduced.hpp"

#include <fmt/core.h>

#include "core/limits.hpp"
#include "core/numbers.hpp"
#include "core/structure.hpp"
#include "core/vectors.hpp"

namespace csie::problem {
namespace {

template <class Value>
bool is_zero(const Value& value) {
  return value.constant() == Complex(0);
}
bool is_zero(Complex value) { return value == 0.0; }

template <class Value>
bool is_given(const Matrix<Value>& matrix) {
  return !matrix.single || !is_zero(matrix.rows.at(0).at(0));
}
template <class Value>
bool is_given(const List<Value>& list) {
  return !list.single || !is_zero(list.entries.at(0));
}

/// The size of the system, on which all its matrices and lists must agree.
class Shape {
 public:
  template <class Value>
  void take(const Matrix<Value>& matrix, const std::string& key) {
    if (matrix.single) return;
    for (std::size_t i = 0; i < matrix.rows.size(); ++i) {
      if (matrix.rows[i].size() == matrix.rows.size()) continue;
      throw InputError(key, fmt::format("row {} has {} entries, but there are {} rows; the matrix "
                                        "must be square",
                                        i + 1, matrix.rows[i].size(), matrix.rows.size()));
    }
    take(matrix.rows.size(), key, "rows");
  }
  template <class Value>
  void take(const List<Value>& list, const std::string& key) {
    if (!list.single) take(list.entries.size(), key, "entries");
  }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  void take(std::size_t size, const std::string& key, const char* unit) {
    if (size == 0 || size > limits::equations) {
      throw InputError(key, fmt::format("it has {} {}; a system has 1 to {} equations", size, unit,
                                        limits::equations));
    }
    if (!source_.empty() && size != size_) {
      throw InputError(
          key, fmt::format("it has {} {}, but {}; the sizes must match", size, unit, source_));
    }
    if (source_.empty()) source_ = fmt::format("{} has {} {}", key, size, unit);
    size_ = size;
  }

  std::size_t size_ = 1;
  std::string source_;
};

std::vector<Place> diagonal(std::size_t size) {
  std::vector<Place> places;
  for (std::size_t i = 0; i < size; ++i) places.push_back({i, i});
  return places;
}

template <class Value>
std::vector<Term<Value>> terms(const Matrix<Value>& matrix, std::size_t size,
                               const std::string& key) {
  if (!is_given(matrix)) return {};
  if (matrix.single) return {{matrix.rows[0][0], key, diagonal(size)}};
  std::vector<Term<Value>> found;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      if (is_zero(matrix.rows[i][j])) continue;
      found.push_back({matrix.rows[i][j], fmt::format("{}[{}][{}]", key, i + 1, j + 1), {{i, j}}});
    }
  }
  return found;
}

void check_keys(const Problem& problem) {
  const bool riemann = problem.form == Form::riemann;
  const std::array<std::pair<const char*, bool>, 7> given{
      {{"a", riemann && is_given(problem.a)},
       {"b", riemann && is_given(problem.b)},
       {"k", riemann && is_given(problem.k)},
       {"f", riemann && is_given(problem.f)},
       {"G", !riemann && is_given(problem.G)},
       {"g", !riemann && is_given(problem.g)},
       {"infinity", !riemann && is_given(problem.infinity)}}};
  for (const auto& [key, misplaced] : given) {
    if (!misplaced) continue;
    throw InputError(key, riemann ? "the riemann form takes G, g and infinity only"
                                  : "it belongs to the riemann form; this one takes a, b, k and f");
  }
  if (riemann && !is_given(problem.G)) {
    throw InputError("G", "the riemann form needs a G other than 0");
  }
}

void check_contour(const Problem& problem) {
  if (problem.form < Form::cauchy || problem.form > Form::riemann) {
    throw InputError("form", "it is required: cauchy, hilbert, interval or riemann");
  }
  const auto* interval = std::get_if<Interval>(&problem.contour);
  if (problem.form == Form::hilbert && !std::holds_alternative<UnitCircle>(problem.contour)) {
    throw InputError("form",
                     "hilbert is for the unit circle; use cauchy on a curve, and interval "
                     "on an interval");
  }
  if (problem.form == Form::interval && interval == nullptr) {
    throw InputError("form", "interval needs a contour with an interval and its ends");
  }
  if (interval == nullptr) return;
  if (problem.form != Form::interval) {
    throw InputError("form",
                     "this form needs a closed contour; on an interval use the form interval");
  }
  if (!(interval->lo < interval->hi) || !std::isfinite(interval->hi - interval->lo)) {
    throw InputError("interval",
                     fmt::format("[{}, {}] is no interval; it needs finite ends with lo < hi",
                                 interval->lo, interval->hi));
  }
  for (const End end : interval->ends) {
    if (end == End::bounded || end == End::unbounded) continue;
    throw InputError("ends", "say of each end whether u is bounded or unbounded there");
  }
}

Function plain_sum_of_products(std::vector<std::array<Function, 2>> products) {
  Threads threads = Threads::any;
  bool constant = true;
  Complex sum = 0;
  for (const auto& [first, second] : products) {
    threads = both(threads, both(first.threads(), second.threads()));
    constant = constant && first.constant() && second.constant();
    if (constant) sum += *first.constant() * *second.constant();
  }
  if (constant) return sum;
  const Function::Routine routine = [products = std::move(products)](const Points& at,
                                                                     Slice values) {
    std::fill(values.begin(), values.end(), 0.0);
    Array first(at.size());
    Array second(at.size());
    for (const std::array<Function, 2>& pair : products) {
      pair[0](at, first);
      pair[1](at, second);
      add_products(first, second, values);
    }
  };
  return {routine, threads};
}

}  // namespace

Reduced reduce(const Problem& problem) {
  check_contour(problem);
  check_keys(problem);
  Shape shape;
  shape.take(problem.a, "a");
  shape.take(problem.b, "b");
  shape.take(problem.k, "k");
  shape.take(problem.G, "G");
  shape.take(problem.f, "f");
  shape.take(problem.g, "g");
  shape.take(problem.infinity, "infinity");
  const std::size_t size = shape.size();

  Reduced equation{problem.form,
                   problem.contour,
                   size,
                   {},
                   terms(problem.k, size, "k"),
                   problem.infinity.entries};
  equation.infinity.resize(size, problem.infinity.entries.front());
  if (!std::isfinite(largest_modulus(equation.infinity))) {
    throw InputError("infinity", "the value is not a finite number");
  }
  const auto add = [&](const Matrix<Function>& matrix, const char* key, Complex a, Complex b) {
    for (Term<Function>& term : terms(matrix, size, key)) {
      equation.coefficients.push_back({std::move(term), a, b});
    }
  };
  add(problem.a, "a", 1, 0);
  add(problem.b, "b", 0, problem.form == Form::hilbert ? imaginary_unit : 1);
  add(problem.G, "G", 0.5, -0.5);
  if (problem.form == Form::riemann) add(1.0, "G", 0.5, 0.5);
  return equation;
}

void shift(Reduced& equation, Complex shift) {
  equation.coefficients.push_back({{-shift, "near", diagonal(equation.components)}, 1, 0});
}

std::vector<Term<Function>> spread(const List<Function>& list, std::size_t components,
                                   const std::string& key) {
  if (!list.single && list.entries.size() != components) {
    throw InputError(key, fmt::format("it has {} entries, but the system has {} equations",
                                      list.entries.size(), components));
  }
  std::vector<Term<Function>> entries;
  for (std::size_t i = 0; i < components; ++i) {
    entries.push_back({list.entries.at(list.single ? 0 : i),
                       list.single ? key : fmt::format("{}[{}]", key, i + 1),
                       {}});
  }
  return entries;
}

std::vector<Term<Function>> right_side(const Reduced& equation, const List<Function>& given) {
  std::vector<Term<Function>> f =
      spread(given, equation.components, equation.form == Form::riemann ? "g" : "f");
  std::vector<std::vector<std::array<Function, 2>>> products(f.size());
  for (const Coefficient& term : equation.coefficients) {  // G - 1 = -2 b
    for (const Place place : term.places) {
      const Complex factor = -2.0 * term.in_b * equation.infinity[place.column];
      if (factor != 0.0) products[place.row].push_back({factor, term.value});
    }
  }
  for (std::size_t i = 0; i < f.size(); ++i) {
    if (products[i].empty()) continue;
    products[i].push_back({1.0, f[i].value});
    f[i].value = sum_of_products(std::move(products[i]));
  }
  return f;
}

Function sum_of_products(std::vector<std::array<Function, 2>> products) {
  std::erase_if(products, [](const auto& pair) { return is_zero(pair[0]) || is_zero(pair[1]); });
  std::vector<Function> factors;
  std::vector<std::array<Function, 2>> roundings;
  for (const std::array<Function, 2>& pair : products) {
    for (std::size_t j = 0; j < 2; ++j) {
      factors.push_back(pair[j]);
      const Function& rounding = structure_of(pair[j]).rounding;
      if (!is_zero(rounding)) roundings.push_back({rounding, pair[1 - j]});
    }
  }
  return composed(plain_sum_of_products(std::move(products)), factors,
                  plain_sum_of_products(std::move(roundings)));
}

}  // namespace csie::problem
