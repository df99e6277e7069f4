#include "problem/reduced.hpp"

namespace csie::problem {

bool is_reducible(const Equation& equation) {
  using ShapeKind = detail::ShapeData::Kind;
  const EquationPiece& piece = equation.pieces.front();
  return equation.pieces.size() == 1 &&
         (piece.shape.kind == ShapeKind::unit_circle || piece.shape.kind == ShapeKind::curve) &&
         (*piece.left)[on_derivative].empty() && (*piece.left)[on_conjugate].empty();
}

Reduced reduce(const Equation& equation) {
  if (!is_reducible(equation)) {
    throw InputError("contour",
                     "this is for one smooth closed contour, and for the terms a, b and k alone");
  }
  const EquationPiece& piece = equation.pieces.front();
  const Terms& terms = (*piece.left)[on_value];
  const bool is_curve = piece.shape.kind == detail::ShapeData::Kind::curve;
  return {equation.form,       is_curve ? Contour(Curve{piece.shape.z}) : UnitCircle{},
          equation.components, terms.coefficients,
          terms.kernels,       equation.infinity,
          piece.shape.lo};
}

Reduced reduce(const Problem& problem) { return reduce(Equation(problem)); }

void shift(Reduced& equation, Complex shift) {
  equation.coefficients.push_back({{-shift, "near", diagonal(equation.components)}, 1, 0});
}

RightSide right_side(const Reduced& equation, const List<Function>& given) {
  return with_infinity(
      spread(given, equation.components, equation.form == Form::riemann ? "g" : "f"),
      equation.coefficients, equation.infinity);
}

}  // namespace csie::problem
