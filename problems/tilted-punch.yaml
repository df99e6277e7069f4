# A rigid flat punch on an elastic half-plane, pressed by a force P that acts off its centre.
#
# u is the contact pressure. The punch tilts by an unknown angle, until the pressure has the
# force's moment. It stays in contact everywhere if offset <= c/2.
#
# The closed form is tilt = 4 P offset/(pi E c^2).
title: A flat punch under an eccentric load
parameters:
  c: 5        # half the width, in mm
  P: 1000     # the force for each unit of length, in N/mm
  offset: 2   # in mm
  E: 230000   # Young's modulus over 1 - nu^2, in MPa
unknowns:
  tilt: 0
contour:
  interval: [-c, c]
  ends: unbounded
equation:
  form: interval
  b: 2/E
  f: tilt
conditions:
  - {integral: 1, value: P}
  - {integral: s, value: P*offset}
