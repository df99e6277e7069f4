# A rigid flat punch that is bonded to an elastic half-plane, and pressed with the force P.
#
# u = p - iq, where p is the pressure and q the shear on the half-plane. The real part of the
# equation keeps the surface flat, and the imaginary part keeps it from stretching.
#
# The exponents are -1/2 ± i eps, with eps = log(3 - 4 nu)/(2 pi). The pressure at the centre is
# P cosh(pi eps)/(pi c).
title: A punch that does not slip
parameters:
  c: 1      # half the width
  P: 1
  nu: 0.3   # Poisson's ratio
  beta: (1 - 2*nu)/(2*(1 - nu))
contour:
  interval: [-c, c]
  ends: unbounded
equation:
  form: interval
  a: i*beta
  b: 1
conditions:
  - {integral: 1, value: P}
results:
  centre: {at: 0}
  exponent: {exponent: c}
