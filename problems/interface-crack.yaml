# A crack -c < t < c in the bond between two elastic half-planes, opened by the pressure p.
#
# u is complex: its two parts are the slopes of the opening and of the sliding. The materials enter
# through Dundurs' constant beta. The exponent at the right tip is -1/2 + i eps, with
# eps = log((1 + beta)/(1 - beta))/(2 pi), so u oscillates ever faster towards a tip.
#
# The complex stress intensity factor is K = p sqrt(pi c) (1 + 2i eps) (2c)^(-i eps).
title: A crack between two materials
parameters: {c: 1, p: 1, beta: 0.3}
contour:
  interval: [-c, c]
  ends: unbounded
equation:
  form: interval
  a: i*beta
  b: 1
  f: -p
conditions:
  - {integral: 1, value: 0}
results:
  K: -sqrt(2*pi*(1 - beta^2))*C
  C: {end: c}
  exponent: {exponent: c}
