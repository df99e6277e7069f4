// The pictures of a transform: the function, its image, and the errors of the two rules.
#pragma once

#include <csie/transform.hpp>
#include <variant>

#include "output/figure.hpp"

namespace csie::output {

struct FunctionSubject {
  Kind kind = Kind::hilbert;
  Function f{};
  Options options{};
};

/// Samples at theta = first_angle + 2 pi j/n, and their transform there.
struct SampledSubject {
  std::vector<Complex> values{};
  std::vector<Complex> image{};
  double first_angle = 0;
};

/// What was transformed.
using TransformSubject = std::variant<FunctionSubject, SampledSubject>;

std::vector<Figure> transform_figures(const TransformSubject& subject);

}  // namespace csie::output
