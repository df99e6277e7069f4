#include "contour/shape.hpp"

#include "core/numbers.hpp"

namespace csie {

using detail::ShapeData;

Shape::Shape() : Shape(unit_circle()) {}
Shape::Shape(ShapeData data) : data_(std::make_shared<const ShapeData>(std::move(data))) {}

Shape Shape::unit_circle(double first_angle) {
  return Shape({ShapeData::Kind::unit_circle, first_angle, first_angle + two_pi});
}

Shape Shape::curve(Function z, double first_angle) {
  return Shape({ShapeData::Kind::curve, first_angle, first_angle + two_pi, std::move(z)});
}

Shape Shape::interval(double lo, double hi) { return Shape({ShapeData::Kind::interval, lo, hi}); }

Shape Shape::segments(std::vector<Complex> points) {
  return Shape({ShapeData::Kind::segments, 0, 0, {}, std::move(points)});
}

Shape Shape::arc(Function z, double lo, double hi) {
  return Shape({ShapeData::Kind::arc, lo, hi, std::move(z)});
}

Shape Shape::ray(Complex from, double angle) {
  return Shape({ShapeData::Kind::ray, angle, angle, {}, {from}});
}

}  // namespace csie
