// A function or kernel that says where it may hide a feature between its samples.
//
// exp(-(x/w)²) is exactly 0 a few w from its peak, but the exponent dips there, and is plain to see
// from any grid. A formula therefore carries such inner terms along, as its guides.
#pragma once

#include <csie/function.hpp>
#include <vector>

namespace csie {

/// The routine of a Function or a Kernel that has guides.
template <class Value>
struct Guided {
  Value plain;
  /// Each is real and not negative, and dips where `plain` may change quickly.
  std::vector<Value> guides;
  /// Its modulus is about the rounding error of `plain`. It is slow.
  Value rounding;

  void operator()(const auto&... arguments) const { plain(arguments...); }

  [[nodiscard]] Value value() const {
    return guides.empty() ? plain : Value(typename Value::Routine(*this), plain.threads());
  }
};

/// Null if it has no guides.
template <class Value>
const Guided<Value>* as_guided(const Value& value) {
  return value.template target<Guided<Value>>();
}

/// The Function whose Routine is wrap(f), with the guides of f wrapped in the same way.
template <class Value, class Wrap>
Function wrapped(const Value& f, Threads threads, const Wrap& wrap) {
  const auto one = [&](const Value& g) { return Function(Function::Routine(wrap(g)), threads); };
  const Guided<Value>* guided = as_guided(f);
  if (guided == nullptr) return one(f);
  Guided<Function> result{one(guided->plain), {}, one(guided->rounding)};
  for (const Value& guide : guided->guides) result.guides.push_back(one(guide));
  return result.value();
}

}  // namespace csie
