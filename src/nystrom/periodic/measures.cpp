#include "nystrom/periodic/measures.hpp"

#include <fmt/core.h>

#include "core/numbers.hpp"

namespace csie::nystrom::periodic {

double real_point(Complex point, const std::string& key) {
  if (point.imag() == 0) return point.real();
  throw InputError(key, "on this contour a point is a real number: theta, or t on an interval");
}

std::size_t end_at(Complex point, const Basis& basis, const std::string& key) {
  if (!basis.end_exponents()) throw InputError(key, "a smooth closed contour has no end or vertex");
  const double lo = basis.point_at(pi);
  const double hi = basis.point_at(0);
  if (std::abs(point - lo) <= 1e-9 * (hi - lo)) return 0;
  if (std::abs(point - hi) <= 1e-9 * (hi - lo)) return 1;
  throw InputError(key, "the point is not an end of the contour");
}

Functional functional_of(const Measure& measure, const std::string& key, const VectorSpace& space,
                         const Options& options) {
  const Basis& basis = space.basis();
  if (measure.component >= space.components()) {
    throw InputError(key, fmt::format("it names a component that u does not have; there are {}",
                                      space.components()));
  }
  if (measure.piece.value_or(0) != 0) throw InputError(key, "the contour has only one piece");
  if (measure.kind == Measure::Kind::at) {
    const double point = real_point(measure.point, key);
    const double factor = basis.end_factor(point, key);
    return {[&basis, point, factor](View u) {
              return factor * basis.smooth_part(u, std::span(&point, 1)).front();
            },
            factor};
  }
  if (measure.kind == Measure::Kind::field) {
    return {[&basis, z = measure.point](View u) { return basis.field(u, {&z, 1}).front(); }};
  }
  if (measure.kind == Measure::Kind::integral) {
    if (measure.from || measure.to) throw InputError(key, "from and to need another contour");
    return basis.integral(measure.weight, key, options);
  }
  return {[&basis, end = end_at(measure.point, basis, key)](View u) {
    return basis.end_coefficients(u)[end];
  }};
}

}  // namespace csie::nystrom::periodic
