#include "contour/graph.hpp"

#include <fmt/format.h>

#include "core/numbers.hpp"

namespace csie::contour {
namespace {

/// Ends this close, over the size of their arcs' coordinates, coincide to rounding.
constexpr double joining_distance = 16 * epsilon;
/// A point may be this far off the contour, over its size.
constexpr double point_tolerance = 1e-9;
/// The tangent turns by at most this on a chord, so that neighbouring chords cannot cross.
constexpr double chord_turn = 0.3;
/// An infinite arc is followed this far in x, which is 1e12 of its scale.
constexpr Real last_of_infinite_arc = 1e-12L;

double coordinate_size(const Arc& arc) {
  if (const auto end = arc.infinite_end()) return std::abs(arc.end(1 - *end));
  return std::max({std::abs(arc.end(0)), std::abs(arc.end(1)), arc.length()});
}

}  // namespace

Graph::Graph(std::vector<PieceArcs> pieces) {
  for (PieceArcs& piece : pieces) {
    pieces_.push_back(
        {piece.key, arcs_.size(), arcs_.size() + piece.arcs.size(), piece.length(), piece.is_loop});
    for (Arc& arc : piece.arcs) arcs_.push_back({std::move(arc), pieces_.size() - 1});
  }
  join(pieces);

  std::optional<Box> finite_part;
  for (std::size_t j = 0; j < arcs_.size(); ++j) {
    const Arc& arc = arcs_[j];
    size_ = std::max(size_, arc.infinite_end() ? arc.length() : 0);
    if (const auto end = arc.infinite_end()) {
      const Abscissa far = Abscissa::near_end(*end, last_of_infinite_arc);
      chords_.push_back({j, *end == 0 ? Range{far, {1, 0}} : Range{{0, 1}, far}});
      continue;
    }
    const std::size_t parts = arc.geometry().parts();
    for (std::size_t k = 0; k < parts; ++k) {
      cut_into_chords(j, {Abscissa::at(Real{1} * k / parts), Abscissa::at((k + Real{1}) / parts)});
    }
  }
  std::vector<Box> boxes;
  for (const Chord& chord : chords_) {
    boxes.push_back(bounds(chord));
    if (arcs_[chord.arc].infinite_end()) continue;
    finite_part = boxes.back().united(finite_part.value_or(boxes.back()));
  }
  if (finite_part) size_ = std::max(size_, std::abs(finite_part->hi - finite_part->lo));
  tree_ = BoxTree(boxes);
}

/// Each arc's start is joined to the end of the arc before it, and then to what coincides with it.
void Graph::join(const std::vector<PieceArcs>& pieces) {
  std::vector<Junction> loose;
  std::vector<Box> boxes;
  const auto add = [&](std::vector<ArcEnd> ends, bool is_vertex, bool may_join) {
    const Complex at = arcs_[ends.front().arc].end(ends.front().end);
    const double reach = joining_distance * coordinate_size(arcs_[ends.front().arc]);
    if (may_join && is_finite(at)) boxes.push_back(Box::around(at, at, reach));
    if (may_join && !is_finite(at)) {
      const auto known = std::ranges::find_if(junctions_, [](auto& j) { return !is_finite(j.at); });
      if (known != junctions_.end()) return known->ends.push_back(ends.front());
    }
    (may_join && is_finite(at) ? loose : junctions_).push_back({at, std::move(ends), is_vertex});
  };
  for (std::size_t p = 0; p < pieces_.size(); ++p) {
    const auto& [key, first, end, length, is_loop] = pieces_[p];
    for (std::size_t j = first; j < end; ++j) {
      const bool is_vertex = pieces[p].starts_at_vertex[j - first];
      if (j == first && !is_loop) {
        add({{j, 0}}, true, true);
      } else {
        add({{j, 0}, {j == first ? end - 1 : j - 1, 1}}, is_vertex, is_vertex && !is_loop);
      }
    }
    if (!is_loop) add({{end - 1, 1}}, true, true);
  }
  const BoxTree tree(boxes);
  for (std::size_t j = 0; j < loose.size(); ++j) {
    if (loose[j].ends.empty()) continue;
    Junction junction = std::exchange(loose[j], {});
    for (const std::size_t other : tree.meeting(boxes[j])) {
      for (const ArcEnd end : std::exchange(loose[other].ends, {})) junction.ends.push_back(end);
    }
    junctions_.push_back(std::move(junction));
  }
  std::ranges::sort(junctions_, {}, [](const Junction& junction) {
    return 2 * junction.ends.front().arc + junction.ends.front().end;
  });
  for (std::size_t j = 0; j < junctions_.size(); ++j) {
    for (const auto [arc, end] : junctions_[j].ends) {
      arcs_[arc].junctions[end] = j;
      if (is_finite(junctions_[j].at)) arcs_[arc].move_end(end, junctions_[j].at);
    }
  }
}

void Graph::cut_into_chords(std::size_t arc, const Range& range) {
  double turn = 0;
  if (!arcs_[arc].geometry().is_straight()) {
    const Complex mean(arcs_[arc].slope(range.lo, range.hi));
    for (const Abscissa& x : {range.lo, range.middle(), range.hi}) {
      turn = std::max(turn, std::abs(std::arg(Complex(arcs_[arc].slope(x, x)) / mean)));
    }
  }
  if (2 * turn <= chord_turn || range.width() < point_tolerance) {
    return chords_.push_back({arc, range});
  }
  cut_into_chords(arc, {range.lo, range.middle()});
  cut_into_chords(arc, {range.middle(), range.hi});
}

/// Twice the largest of three sampled distances.
double sagitta(const Arc& arc, const Range& range) {
  if (arc.geometry().is_straight()) return 0;
  const WideComplex mean = arc.slope(range.lo, range.hi);
  Real largest = 0;
  for (const Real share : {0.25L, 0.5L, 0.75L}) {
    const WideComplex slope = arc.slope(range.lo, range.outer(Abscissa::at(share)));
    largest = std::max(largest, share * std::abs((slope * std::conj(mean)).imag()));
  }
  return static_cast<double>(2 * largest * range.width() / std::abs(mean));
}

double Graph::error() const {
  double largest = 0;
  for (const Arc& arc : arcs_) largest = std::max(largest, arc.geometry().error());
  return largest;
}

Box Graph::bounds(const Chord& chord) const {
  const Arc& arc = arcs_[chord.arc];
  return Box::around(arc.position(chord.range.lo).high, arc.position(chord.range.hi).high,
                     sagitta(arc, chord.range) + joining_distance * coordinate_size(arc));
}

Location Graph::locate_angle(double theta) const {
  const double lo = arcs_.front().theta({0, 1});
  const double hi = arcs_.back().theta({1, 0});
  if (theta < lo || theta > hi) theta = lo + pi + principal_angle(theta - lo - pi);
  std::size_t arc = 0;
  while (arc + 1 < arcs_.size() && theta > arcs_[arc].theta({1, 0})) ++arc;
  return {arc, std::clamp(arcs_[arc].abscissa_of_theta(theta), {0, 1}, {1, 0})};
}

Location Graph::locate(Complex point, const std::string& key,
                       std::optional<std::size_t> piece) const {
  if (points_are_angles()) {
    if (is_finite(point) && point.imag() == 0) return locate_angle(point.real());
    throw InputError(key, "on a lone closed curve a point is its theta, a finite real number");
  }
  std::optional<Location> best;
  for (std::size_t j = 0; j < arcs_.size() && std::isinf(point.real()); ++j) {
    const auto end = arcs_[j].infinite_end();
    if (!end || arcs_[j].piece != piece.value_or(arcs_[j].piece)) continue;
    if (!best || arcs_[j].end(*end) == point) best = {j, Abscissa::near_end(*end, 0)};
  }
  double distance = point_tolerance * size_ + joining_distance * std::abs(point);
  if (is_finite(point)) {
    for (const std::size_t j : chords_near(Box::around(point, point, distance))) {
      const auto& [number, range] = chords_[j];
      const Edge& arc = arcs_[number];
      if (arc.piece != piece.value_or(arc.piece)) continue;
      const Foot foot = arc.foot({point}, arc.infinite_end() ? Range{} : range);
      if (!(std::abs(foot.gap) < distance)) continue;
      distance = std::abs(foot.gap);
      best = {number, foot.x};
    }
  }
  if (!best) {
    throw InputError(key, fmt::format("the point t = {} is not on {}", position_text(point),
                                      piece ? "that piece of the contour" : "the contour"));
  }
  // On the real line a point is exact. Elsewhere it was rounded, as the vertex was.
  const Arc& arc = arcs_[best->arc];
  const std::size_t end = best->x.nearer_end();
  const bool is_exact = point.imag() == 0 && arc.geometry().is_straight() && distance == 0;
  if (!is_exact && std::abs(arc.end(end) - point) <= joining_distance * coordinate_size(arc)) {
    best->x = Abscissa::near_end(end, 0);
  }
  return *best;
}

std::size_t Graph::vertex_at(Complex point, const std::string& key) const {
  const auto [number, x] = locate(point, key);
  const Edge& arc = arcs_[number];
  const std::size_t end = x.nearer_end();
  const Junction& junction = junctions_[arc.junctions[end]];
  const double distance = x.from(end) == 0 ? 0 : std::abs(arc.position(x) - Position{junction.at});
  if (junction.is_vertex && distance <= point_tolerance * size_ + 4 * epsilon * std::abs(point)) {
    return arc.junctions[end];
  }
  throw InputError(
      key, fmt::format("{} is no end or other vertex of the contour{}", name(Location{number, x}),
                       junction.is_vertex ? "; the nearest is " + name(junction) : ""));
}

Complex Graph::point_of(const Location& location) const {
  const Arc& arc = arcs_[location.arc];
  if (points_are_angles()) return arc.theta(location.x);
  const std::size_t end = location.x.nearer_end();
  return location.x.from(end) == 0 ? arc.end(end) : arc.position(location.x).high;
}

std::string Graph::name(const Location& location) const {
  const Complex point = point_of(location);
  if (!is_finite(point)) return "infinity";
  if (points_are_angles()) return "theta = " + position_text(point, 1);
  return "t = " + position_text(point, arcs_[location.arc].length());
}

}  // namespace csie::contour
