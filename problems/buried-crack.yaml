# A crack below the free surface of a half-plane, and normal to it, opened by the pressure p or a
# remote tension p along the surface.
#
# t and s are depths, and u is as in griffith-crack.yaml. k is the stress that the surface adds to
# that of an edge dislocation at the depth s.
#
# K_near and K_far are the stress intensity factors at the tip near the surface and at the other one.
# With x = c/depth they expand as
# p sqrt(pi c) (1 + x^2/4 ± x^3/8 + 17 x^4/128 ± 5 x^5/64 + ...), with + at the near tip.
#
# To draw K against the depth: csie solve buried-crack.yaml --sweep depth=1.05:4:60 -o report.html
title: A crack below a free surface
parameters:
  c: 1         # half the length
  depth: 1.5   # of the centre; more than c
  p: 1
contour:
  interval: [depth - c, depth + c]
  ends: [unbounded, unbounded]
equation:
  form: interval
  b: 1
  k: (-1/(s + t) + 6*t/(s + t)^2 - 4*t^2/(s + t)^3)/pi
  f: -p
conditions:
  - {integral: 1, value: 0}
results:
  K_near: sqrt(2*pi)*C_near
  K_far: -sqrt(2*pi)*C_far
  C_near: {end: depth - c}
  C_far: {end: depth + c}
