# A matrix Riemann–Hilbert problem, Phi+ = G Phi-, whose solution is an orthogonal polynomial.
#
# The first row makes Phi1 inside the circle a polynomial P = z^n + ... The second makes P orthogonal
# to 1, z, ..., z^(n-1) in the measure w dtheta/(2 pi). So inside the circle field1 is P(z), and at 0
# field2 is the square of P's norm: the ratio of two successive Toeplitz determinants of w.
#
# For this weight P(0) = (-1)^n/(n + 1), and the norm's square is (n + 2)/(2n + 2).
# `exact` holds for n = 3 only.
title: Orthogonal polynomials from a matrix Riemann–Hilbert problem
parameters:
  n: 3
  w: 1 + cos(theta)
equation:
  form: riemann
  G: [[t^n, 0], [w, t^-n]]
  infinity: [1, 0]
results:
  norm_squared: {field: 0, component: 2}
exact:
  - (t^3 - 0.75*t^2 + 0.5*t - 0.25)*(1 - 1/t^3)
  - t/2 + 5/8 - 1/(8*t)
output:
  field: [0, 0.5]
