// A function that says where it may hide a feature between its samples.
//
// exp(-(x/w)²) is exactly 0 a few w from its peak, but the exponent dips there, and is plain to see
// from any grid. A formula therefore carries such inner terms along, as its guides.
#pragma once

#include <csie/function.hpp>
#include <vector>

namespace csie {

/// The routine of a Function that has guides.
struct Guided {
  Function plain;
  /// The modulus of each dips where `plain` may change quickly.
  std::vector<Function> guides;
  /// Its modulus is about the rounding error of `plain`. It is slow.
  Function rounding;

  void operator()(const Points& points, std::span<Complex> values) const { plain(points, values); }

  [[nodiscard]] Function function() const {
    return guides.empty() ? plain : Function(Function::Routine(*this), plain.threads());
  }
};

/// f as the Routine wrap(f), with its guides wrapped in the same way.
template <class Wrap>
Function wrapped(const Function& f, Threads threads, const Wrap& wrap) {
  const auto one = [&](const Function& g) { return Function(Function::Routine(wrap(g)), threads); };
  const auto* guided = f.target<Guided>();
  if (guided == nullptr) return one(f);
  Guided result{one(guided->plain), {}, one(guided->rounding)};
  for (const Function& guide : guided->guides) result.guides.push_back(one(guide));
  return result.function();
}

}  // namespace csie
