// An axis laid out: where each value falls along it, and its ticks.
#pragma once

#include "output/figure.hpp"

namespace csie::output {

struct Tick {
  double position = 0;
  std::string label{};
};

class Ruler {
 public:
  /// Spans the range, which is positive on a logarithmic scale, with about that many ticks.
  Ruler(Axis::Scale scale, Range range, double ticks);

  /// 0 at the start and 1 at the end. It is not finite for a value that the scale cannot show.
  [[nodiscard]] double position(double value) const;
  /// At round numbers, powers of ten, or multiples of pi/2.
  [[nodiscard]] std::vector<Tick> ticks() const;

 private:
  Axis::Scale scale_;
  Range range_;
  double tick_count_;
};

/// The range with a margin. One that is a single value, to rounding, gets a width.
Range with_margin(Range range, Axis::Scale scale);

}  // namespace csie::output
