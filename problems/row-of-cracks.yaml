# An endless row of equal cracks on one line, with centres W apart, opened by the pressure p.
#
# u is as in griffith-crack.yaml. Summed over the row, 1/(pi (s - t)) becomes cot(pi (s - t)/W)/W.
# b holds its pole, and k the smooth rest, whose formula may be 0/0 at s = t.
#
# The stress intensity factor has the closed form K = p sqrt(W tan(pi c/W)).
title: A row of collinear cracks
parameters:
  c: 1   # half the length of a crack
  W: 4   # more than 2c
  p: 1
contour:
  interval: [-c, c]
  ends: [unbounded, unbounded]
equation:
  form: interval
  b: 1
  k: cot(pi*(s - t)/W)/W - 1/(pi*(s - t))
  f: -p
conditions:
  - {integral: 1, value: 0}
results:
  K: -sqrt(2*pi)*C
  C: {end: c}
exact: -p*sin(pi*t/W)/sqrt(sin(pi*(c - t)/W)*sin(pi*(c + t)/W))
