// One rule for ∫ g(x) x^α (1 - x)^β T_j(2x - 1) dx over [0, 1], where g may be singular or peaked.
//
// The range is cut into segments of 24 Gauss nodes, which shrink towards each special point. In
// the variable log(distance) any power or logarithm is smooth, so a few segments reach far in. The
// last one takes an end factor exactly. A segment on which g is not resolved is cut again.
#pragma once

#include <functional>
#include <optional>

#include "core/vectors.hpp"
#include "quadrature/end_factor.hpp"

namespace csie::quadrature {

/// A point near which g changes on a short scale, or at which it is singular.
struct SpecialPoint {
  Abscissa x;
  /// The segments shrink at least to this size.
  double scale = 1;
  /// Whether g may have an integrable singularity at x itself, and has no scale of its own above
  /// `scale`. The segments then shrink faster.
  bool singular = false;
  /// Nearer than this, g cannot be evaluated. It is then continued by its power law.
  double resolution = 1e-100;
};

struct Node {
  Abscissa x;
  /// x minus the first special point, to full relative accuracy.
  double offset = 0;
};

/// The values of one or more functions at the nodes, one function after another.
using Integrand = std::function<Array(std::span<const Node>)>;

struct RuleRequest {
  /// The rule serves each of these.
  std::span<const Family> families{};
  std::vector<SpecialPoint> points{};
  Range range{};
  /// The error may be tolerance · max(∫ |g| |end factor|, least_size).
  double tolerance = 1e-15;
  double least_size = 0;
};

class PanelRule {
 public:
  static constexpr std::size_t segment_nodes = 24;

  PanelRule(const RuleRequest& request, const Integrand& g);

  /// The integral of g's function `which` times each function of the families, in their order.
  [[nodiscard]] Array moments(std::size_t which = 0) const;
  /// Of a moment, beyond rounding. It is infinite if g is not finite or not integrable.
  [[nodiscard]] double error() const { return error_; }
  /// ∫ |g| |end factor|, for the largest of g's functions.
  [[nodiscard]] double size() const { return size_; }
  /// The middle of the segment with the largest error.
  [[nodiscard]] Abscissa worst_point() const { return worst_point_; }

 private:
  /// The points at distances `near` to `far` from a special point, on one side.
  struct Segment {
    enum class Spacing { linear, logarithmic };

    std::size_t anchor = 0;
    int side = 1;
    Real near = 0;
    Real far = 0;
    Spacing spacing = Spacing::linear;
    /// For a segment that touches its anchor: log(far/near) of the next one to be cut from it.
    double step = 0;
    /// The error of the segment that it was cut from.
    double parent_error = 0;
    /// g is taken to behave as distance^power_law.
    double power_law = 0;
  };
  struct Samples {
    Segment segment;
    std::array<Node, segment_nodes> nodes;
    std::array<double, segment_nodes> jacobians;  ///< dx/dξ, where ξ is the Gauss variable
    Array values;
    double size = 0;
    double error = 0;
  };

  [[nodiscard]] std::vector<Segment> first_segments(const Range& range);
  void grade(std::size_t anchor, int side, Real length, std::vector<Segment>& segments) const;
  [[nodiscard]] double phase(const Segment& segment) const;
  [[nodiscard]] std::vector<Samples> sample(std::span<const Segment> segments,
                                            const Integrand& g) const;
  void assess(Samples& samples) const;
  /// Returns false if it cannot be cut.
  bool cut(const Samples& samples, std::vector<Segment>& parts) const;
  /// The end of [0, 1] that a segment touches, if any.
  [[nodiscard]] std::optional<std::size_t> end_touched(const Segment& segment) const;
  void append_weights(const Samples& samples, const EndFactor& factor, Array& weights) const;

  std::vector<Family> families_;
  std::size_t degree_ = 0;
  std::vector<SpecialPoint> points_;
  std::vector<Samples> accepted_;
  std::vector<double> centred_;
  std::vector<Array> weights_;  ///< for each family
  double error_ = 0;
  double size_ = 0;
  Abscissa worst_point_;
};

}  // namespace csie::quadrature
