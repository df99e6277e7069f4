// The geometry of one piece of a contour. The + side is on the left.
#pragma once

#include <csie/function.hpp>
#include <memory>
#include <numbers>
#include <vector>

namespace csie {

namespace detail {
struct ShapeData;
}

/// The unit circle by default. A shape is checked when its problem is solved.
class Shape {
 public:
  Shape();

  /// theta lies in (first_angle, first_angle + 2 pi].
  static Shape unit_circle(double first_angle = -std::numbers::pi);
  /// A smooth closed curve z(theta), for theta in (first_angle, first_angle + 2 pi].
  static Shape curve(Function z, double first_angle = -std::numbers::pi);
  /// Part of the real line. Either end may be infinite.
  static Shape interval(double lo, double hi);
  /// Straight segments through the points; closed if the last is the first.
  static Shape segments(std::vector<Complex> points);
  /// z(theta) from theta = lo to theta = hi. If its ends meet, it is closed, with a corner.
  static Shape arc(Function z, double lo, double hi);
  /// From a point to infinity, at an angle to the real axis.
  static Shape ray(Complex from, double angle);

 private:
  friend struct detail::ShapeData;
  explicit Shape(detail::ShapeData data);

  std::shared_ptr<const detail::ShapeData> data_;
};

}  // namespace csie
