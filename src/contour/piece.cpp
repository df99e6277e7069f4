#include "contour/piece.hpp"

#include <fmt/format.h>

#include "core/numbers.hpp"

namespace csie::contour {
namespace {

using Kind = detail::ShapeData::Kind;

/// A loop's ends, and its tangents there, may differ by this much of its size.
constexpr double closing_error = 1e-11;
/// The derivative of a series of n terms is n times less accurate at its ends than inside.
constexpr double end_tangent_gain = 100;
/// An arc must be this many roundings of its position long.
constexpr double least_length = 256 * epsilon;

std::vector<Arc> interval_arcs(double lo, double hi, const std::string& key) {
  const bool finite = std::isfinite(lo) && std::isfinite(hi);
  if (!(lo < hi) || (finite && !std::isfinite(hi - lo))) {
    throw InputError(key,
                     fmt::format("[{}, {}] is no interval; it needs ends with lo < hi", lo, hi));
  }
  constexpr Arc::Theta theta = Arc::Theta::position;
  if (finite) return {Arc::segment(lo, hi, theta)};
  std::vector<Arc> arcs;
  if (std::isinf(lo)) arcs.push_back(Arc::ray(std::isinf(hi) ? 0 : hi, 1, 0, theta));
  if (std::isinf(hi)) arcs.push_back(Arc::ray(std::isinf(lo) ? 0 : lo, 1, 1, theta));
  return arcs;
}

std::vector<Arc> segment_arcs(const std::vector<Complex>& points, const std::string& key) {
  if (points.size() < 2) throw InputError(key, "segments need two points or more");
  std::vector<Arc> arcs;
  double distance = 0;
  for (std::size_t j = 1; j < points.size(); ++j) {
    const double length = std::abs(points[j] - points[j - 1]);
    if (!std::isfinite(length)) {
      throw InputError(key,
                       "a point is not a finite number; a piece that runs to infinity is a ray");
    }
    if (length <= least_length * std::abs(points[j])) {
      throw InputError(
          key, fmt::format("the segment from point {} to point {}, at {}, has no length", j, j + 1,
                           position_text(points[j])));
    }
    arcs.push_back(Arc::segment(points[j - 1], points[j], Arc::Theta::distance, distance));
    distance += length;
  }
  return arcs;
}

/// An angle such as π/2 gives an exact axis.
Complex unit_vector(double angle) {
  const auto tidy = [&](double x) { return std::abs(x) < epsilon * std::abs(angle) ? 0 : x; };
  return {tidy(std::cos(angle)), tidy(std::sin(angle))};
}

/// One arc from each corner of z to the next.
std::vector<Arc> curved_arcs(const detail::ShapeData& shape, const std::string& key) {
  if (!(shape.lo < shape.hi) || !std::isfinite(shape.hi - shape.lo)) {
    throw InputError(key, fmt::format("[{}, {}] is no range for theta; it needs finite ends with "
                                      "lo < hi. To reverse an arc, write -theta for theta",
                                      shape.lo, shape.hi));
  }
  if (shape.kind == Kind::unit_circle) return {Arc::curved({}, shape.lo, shape.hi, key)};
  if (shape.z.constant()) throw InputError(key, "it has no length; z must depend on theta");
  const Arc circle = Arc::curved({}, shape.lo, shape.hi, key);
  std::vector<double> corners = find_features(shape.z, circle.path()).breaks;
  corners.push_back(shape.hi);
  std::vector<Arc> arcs;
  double from = shape.lo;
  for (const double to : corners) {
    Arc arc = Arc::curved(shape.z, std::exchange(from, to), to, key);
    if (!arcs.empty()) {
      const Complex before = arcs.back().end(1);
      if (std::abs(arc.end(0) - before) > closing_error * (std::abs(before) + arc.length())) {
        throw InputError(key, fmt::format("z jumps at theta = {:.6g}; give each stretch as a piece",
                                          arc.theta({})));
      }
      arc.move_end(0, before);
    }
    arcs.push_back(std::move(arc));
  }
  return arcs;
}

void close_loop(PieceArcs& piece, const std::string& key) {
  const Complex start = piece.arcs.front().end(0);
  const double gap = std::abs(piece.arcs.back().end(1) - start);
  if (gap > closing_error * (std::abs(start) + piece.length())) {
    throw InputError(key, fmt::format("the curve is not closed: its ends are {:.2g} apart; z must "
                                      "have the period 2 pi. An open curve is an 'arc'",
                                      gap));
  }
  piece.arcs.back().move_end(1, start);
  const double fit_error =
      piece.arcs.front().geometry().error() + piece.arcs.back().geometry().error();
  piece.starts_at_vertex.front() =
      std::abs(piece.arcs.front().direction(0) + piece.arcs.back().direction(1)) >
      std::max(closing_error, end_tangent_gain * fit_error);
}

}  // namespace

double PieceArcs::length() const {
  double sum = 0;
  for (const Arc& arc : arcs) sum += arc.length();
  return sum;
}

void PieceArcs::split(const std::vector<std::vector<Arc::Cut>>& cuts) {
  std::vector<Arc> parts;
  std::vector<bool> starts;
  for (std::size_t j = 0; j < arcs.size(); ++j) {
    starts.push_back(starts_at_vertex[j]);
    for (Arc& part : arcs[j].split(cuts[j])) parts.push_back(std::move(part));
    starts.resize(parts.size(), true);
  }
  arcs = std::move(parts);
  starts_at_vertex = std::move(starts);
}

PieceArcs arcs_of(const detail::ShapeData& shape, const std::string& key, bool is_alone) {
  constexpr std::array kinds{"contour", "curve", "interval", "segments", "arc", "ray"};
  const std::string own_key = is_alone ? kinds.at(static_cast<std::size_t>(shape.kind)) : key;
  PieceArcs piece{key, {}, shape.kind == Kind::unit_circle || shape.kind == Kind::curve};
  if (shape.kind == Kind::interval) {
    piece.arcs = interval_arcs(shape.lo, shape.hi, own_key);
  } else if (shape.kind == Kind::segments) {
    piece.arcs = segment_arcs(shape.points, own_key);
  } else if (shape.kind == Kind::ray) {
    if (!is_finite(shape.points.front()) || !std::isfinite(shape.lo)) {
      throw InputError(own_key, "a ray needs a finite start and a finite angle");
    }
    piece.arcs = {Arc::ray(shape.points.front(), unit_vector(shape.lo), 1, Arc::Theta::distance)};
  } else {
    piece.arcs = curved_arcs(shape, own_key);
  }
  piece.starts_at_vertex.assign(piece.arcs.size(), shape.kind != Kind::interval);
  piece.starts_at_vertex.front() = true;
  if (piece.is_loop) close_loop(piece, own_key);
  return piece;
}

std::string position_text(Complex t, double size) {
  if (!is_finite(t)) return "infinity";
  const double negligible = 1e-7 * std::max(size, std::abs(t));
  const auto tidy = [&](double x) { return std::abs(x) <= negligible ? 0 : x; };
  const double re = tidy(t.real());
  const double im = tidy(t.imag());
  if (im == 0) return fmt::format("{:.6g}", re);
  if (re == 0) return fmt::format("{:.6g}i", im);
  return fmt::format("{:.6g} {} {:.6g}i", re, im < 0 ? '-' : '+', std::abs(im));
}

}  // namespace csie::contour
