# A rigid cylinder of radius R, pressed on an elastic half-plane without friction.
#
# u is the contact pressure, which is bounded at both edges of the contact -c < t < c. The index is
# then -1: there is a solution only because the contact is centred on the cylinder.
#
# The greatest pressure, u at t = 0, is E c/(2R). The force for each unit of length is pi c/2 times
# that.
title: Hertz contact of a cylinder
parameters:
  c: 0.5      # half the width of the contact, in mm
  R: 50       # in mm
  E: 230000   # Young's modulus over 1 - nu^2, in MPa
contour:
  interval: [-c, c]
  ends: [bounded, bounded]
equation:
  form: interval
  b: 2/E
  f: -t/R
results:
  peak: {at: 0}
  force: {integral: 1}
exact: E/(2*R)*sqrt((c - t)*(c + t))
output:
  at: [-0.8*c, -0.6*c, 0, 0.6*c, 0.8*c]
