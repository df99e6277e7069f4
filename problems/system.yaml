# Two coupled equations. a, b and k are lists of rows, and f is a list. A single entry in place of a
# matrix means that multiple of the identity.
title: A system of two equations
parameters:
  u1: exp(t)        # analytic inside the circle, so S u1 = u1
  u2: 1/(t - 0.5)   # analytic outside it, so S u2 = -u2; and ∫ u2 ds = 2 pi i
equation:
  form: cauchy
  a: [[3, t], [1/t, 4]]
  b: 1
  k: [[0, t/(2*pi*i)], [0, 0]]
  f:
    - 4*u1 + t*u2 + t
    - u1/t + 3*u2
exact: [u1, u2]
