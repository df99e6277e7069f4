# A crack that runs in from the free surface of a half-plane, across a tension p along the surface.
#
# t and s are depths, and u and k are as in buried-crack.yaml. k is singular where s = t = 0. The
# crack's mouth is open, so u is bounded there and no condition closes the crack.
#
# K = 1.1215222552 p sqrt(pi c). The factor is computed; it has no closed form.
title: An edge crack
parameters: {c: 0.01, p: 100}   # the depth in m, and the tension in MPa
contour: {interval: [0, c], ends: [bounded, unbounded]}
equation:
  form: interval
  b: 1
  k: (-1/(s + t) + 6*t/(s + t)^2 - 4*t^2/(s + t)^3)/pi
  f: -p
results:
  C: {end: c}                   # u is C/sqrt(c - t) near the tip
  K: -sqrt(2*pi)*C              # the stress intensity factor
