# Love's equation, for two coaxial discs of radius 1 at the distance d with opposite potentials.
#
# The kernel is smooth and b is 0, so this is a Fredholm equation, and it needs no `ends`. The
# capacitance is 2 ∫ u ds times the permittivity.
#
# For d = 1 the computed u(0) is 1.919031993127.
title: Love's equation for a capacitor
parameters: {d: 1}
contour:
  interval: [-1, 1]
equation:
  form: interval
  a: 1
  k: -d/(pi*(d^2 + (s - t)^2))
  f: 1
results:
  centre: {at: 0}
  capacitance: {integral: 2}
