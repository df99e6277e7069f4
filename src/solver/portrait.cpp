#include "solver/portrait.hpp"

#include "core/numbers.hpp"
#include "solver/essential.hpp"
#include "solver/solution_data.hpp"

namespace csie::solver {
namespace {

constexpr std::size_t portrait_points = 2048;

std::vector<double> parameters_along(const nystrom::Basis& basis) {
  std::vector<double> points;
  const bool closed = !basis.end_exponents();
  for (std::size_t j = 0; j < portrait_points; ++j) {
    points.push_back(basis.point_at(closed ? two_pi * j / portrait_points
                                           : pi - pi * j / (portrait_points - 1)));
  }
  return points;
}

Complex determinant_ratio(const std::array<linear::Dense, 2>& sides) {
  const std::vector<Complex> c = linear::eigenpairs(sides[0]).values;
  const std::vector<Complex> d = linear::eigenpairs(sides[1]).values;
  Complex ratio = 1;
  for (std::size_t i = 0; i < c.size(); ++i) ratio *= d[i] / c[i];
  return ratio;
}

}  // namespace

Portrait portrait(const Solution& solution) {
  const detail::SolutionData& data = detail::SolutionData::of(solution);
  const VectorSpace& space = data.space;
  const nystrom::Basis& basis = space.basis();
  Portrait result;
  result.parameters = parameters_along(basis);
  const Array contour = basis.sites(result.parameters).t;
  result.contour.assign(contour.begin(), contour.end());
  for (const auto& sides : data.equation->symbol_at(result.parameters)) {
    result.symbol.push_back(determinant_ratio(sides));
  }

  result.trouble = data.trouble;
  if (data.trouble) result.trouble_point = basis.sites(std::span(&*data.trouble, 1)).t.front();
  const auto raise = [](std::vector<double>& heights, std::size_t j, double height) {
    if (j == heights.size()) heights.push_back(0);
    heights[j] = std::max(heights[j], height);
  };
  for (std::size_t i = 0; i < space.components(); ++i) {
    if (!data.u.empty()) {
      std::size_t degree = 0;
      for (const double size : basis.decay(space.component(data.u, i))) {
        raise(result.decay, degree++, data.unit * space.scale(i) * size);
      }
    }
    // On an interval the defect is a series of other polynomials than u's.
    if (data.defect.empty() || basis.end_exponents()) continue;
    std::size_t j = 0;
    for (const Complex value :
         basis.smooth_part(space.component(data.defect, i), result.parameters)) {
      raise(result.defect, j++, std::abs(value));
    }
  }
  return result;
}

std::vector<Complex> essential_spectrum(const Problem& problem) {
  return EssentialSpectrum(nystrom::make_equation(problem::reduce(problem), {})).points();
}

}  // namespace csie::solver
