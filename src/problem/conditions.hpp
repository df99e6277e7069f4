// Conditions and results as checked measures, each with the key that messages give it.
#pragma once

#include <csie/problem.hpp>

namespace csie::problem {

struct KeyedMeasure {
  Measure measure;
  std::string key;
};

/// measure = value
struct Prescription : KeyedMeasure {
  Complex value;
};

/// Throws InputError if it names a component or a piece that there is not.
void check_measure(const KeyedMeasure& measure, std::size_t components, std::size_t pieces);

/// One for each condition, and for each piece where it asks for that.
std::vector<Prescription> conditions_of(std::span<const Condition> conditions,
                                        std::size_t components, std::size_t pieces);

}  // namespace csie::problem
