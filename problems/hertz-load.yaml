# A rigid cylinder of radius R, pressed on an elastic half-plane by a given force P.
#
# u is the contact pressure, as in hertz-contact.yaml, but here the half-width c of the contact is
# unknown. csie finds the c at which a pressure that is bounded at both edges adds up to P.
#
# Hertz's formulas are c = sqrt(4 P R/(pi E)) and peak = 2 P/(pi c): 0.52611 mm and 1210.05 MPa.
title: The width of a contact under a given load
parameters:
  P: 1000     # the force for each unit of length, in N/mm
  R: 50       # in mm
  E: 230000   # Young's modulus over 1 - nu^2, in MPa
unknowns:
  c: 1        # a guess, in mm
contour:
  interval: [-c, c]
  ends: bounded
equation:
  form: interval
  b: 2/E
  f: -t/R
conditions:
  - {integral: 1, value: P}
results:
  peak: {at: 0}
