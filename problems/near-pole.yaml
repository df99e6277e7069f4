# Constant coefficients, and a right side with a pole on either side of the circle.
#
# S u = 1/(pi i) PV∫ u(s)/(s - t) ds keeps the part of u that is analytic inside, and changes the
# sign of the rest. So the first part of f is divided by a + b, and the second by a - b.
#
# The nearer the pole, the more nodes csie takes. Try --set gap=1e-3 --tolerance 1e-10.
title: A pole near the circle
parameters:
  gap: 0.05
  inner: 1/(t - 1 - gap)   # analytic inside the circle
  outer: 1/(t + 0.5i)      # analytic outside it
equation:
  form: cauchy
  a: 2 + i
  b: 1
  f: inner + outer
exact: inner/(3 + i) + outer/(1 + i)
