# Wiener–Hopf factorisation: G = G+ G-, where G+ and 1/G+ are analytic inside the circle, and G- and
# 1/G- outside it.
#
# Solve Phi+ = G Phi- with Phi = 1 at infinity. The field Phi is then G+ inside and 1/G- outside, and
# u is their difference on the circle.
#
# This G is the spectral density of the time series x[n] = p x[n-1] + e[n] + q e[n-1]. The field at
# 0 is the variance of the noise e, which is the least mean square error of a prediction.
title: Wiener–Hopf factorisation of a spectral density
parameters:
  p: 0.7
  q: 0.4
  variance: 2
equation:
  form: riemann
  G: variance*abs(1 + q*t)^2/abs(1 - p*t)^2
  infinity: 1
results:
  prediction_error: {field: 0}
exact: variance*(1 + q*t)/(1 - p*t) - (t - p)/(t + q)
output:
  field: [0, 0.5, 2]
