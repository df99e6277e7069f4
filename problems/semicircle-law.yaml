# A unit charge on the real line, which repels itself logarithmically and lies in the well t^2/4.
#
# u is its density, and the equation is the balance of forces. The charge fills an unknown interval,
# at whose ends u is bounded. The answer is Wigner's semicircle, the density of a large random
# matrix's eigenvalues: c = 2 and u = sqrt(4 - t^2)/(2 pi).
title: Wigner's semicircle law
unknowns: {c: 1.5}
contour:
  interval: [-c, c]
  ends: bounded
equation:
  form: interval
  b: -pi
  f: t/2
conditions:
  - {integral: 1, value: 1}
results:
  fourth_moment: {integral: s^4}
