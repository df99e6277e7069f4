# Hilbert's inversion problem, an equation of the first kind:
#
#   H u = 1/(2 pi) PV∫ cot((sigma - theta)/2) u(sigma) dsigma = f
#
# If u + iv is analytic in the disc and v(0) = 0, then H u = -v on the circle. Here u + iv = exp(t).
#
# H sends a constant to 0, so a condition has to fix the mean of u. And H u has no mean: add 1 to f,
# and csie answers no_solution.
title: The real part of an analytic function from its imaginary part
equation:
  form: hilbert
  b: 1
  f: -exp(cos(theta))*sin(sin(theta))
conditions:
  - {integral: 1, value: 2*pi}   # ∫ u dsigma
exact: exp(cos(theta))*cos(sin(theta))
