# The general equation on the unit circle, and the one to copy first:
#
#   a u(t) + b/(pi i) PV∫ u(s)/(s - t) ds + ∫ k(t, s) u(s) ds = f
#
# t = exp(i theta) is the target point and s the source. An entry that is left out is 0.
title: Variable coefficients and a kernel
equation:
  form: cauchy
  a: 3 + t + 0.5/t
  b: 1 + 0.3*t^2
  k: 1/(2*pi*i*(s - 1.4*t))
  f: exp(t)
