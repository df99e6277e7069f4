# A crack -c < t < c in an infinite elastic plane, opened by the pressure p or a remote tension p.
#
# u is E'/4 times the slope of the crack's opening, with E' = E in plane stress and E/(1 - nu^2) in
# plane strain. The equation sets the normal stress on the faces to -p, and the condition closes the
# crack at both tips.
#
# The stress intensity factors are sqrt(2 pi) times the end coefficients, with a minus sign at the
# right tip. Here both are p sqrt(pi c). Ahead of a tip the crack adds the stress 2i times the field.
# The manual's page on cracks derives all this.
title: Griffith crack
parameters:
  c: 1   # half the length
  p: 1
contour:
  interval: [-c, c]
  ends: [unbounded, unbounded]
equation:
  form: interval
  b: 1
  f: -p
conditions:
  - {integral: 1, value: 0}
results:
  K: -sqrt(2*pi)*C
  C: {end: c}
exact: -p*t/sqrt((c - t)*(c + t))
