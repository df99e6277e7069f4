# Two equal cracks on one line, g < |t| < c, opened by the pressure p or a remote tension p.
#
# u is as in griffith-crack.yaml. Each crack is a piece of the contour, and each closes at its tips.
#
# Let L = E(m)/K(m), the ratio of the complete elliptic integrals of m = 1 - g^2/c^2. Then
# K_outer = p sqrt(pi c/m) (1 - L) and K_inner = p sqrt(pi/(g m)) (c L - g^2/c).
title: Two collinear cracks
parameters:
  g: 0.2   # half the gap
  c: 1
  p: 1
contour:
  - {interval: [-c, -g], ends: unbounded}
  - {interval: [g, c], ends: unbounded}
equation:
  form: interval
  b: 1
  f: -p
conditions:
  - {integral: 1, value: 0, piece: each}
results:
  K_inner: sqrt(2*pi)*C_inner
  K_outer: -sqrt(2*pi)*C_outer
  C_inner: {end: g}
  C_outer: {end: c}
