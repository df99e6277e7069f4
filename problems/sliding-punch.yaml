# A rigid flat punch, pressed on an elastic half-plane with the force P, slides to the right.
#
# u is the contact pressure, and the friction on the half-plane is mu u. In plane strain the slope
# of the surface is proportional to mu beta u + 1/pi PV∫ u(s)/(s - t) ds, and under the punch it is 0.
#
# Friction changes the pressure's singularities. The end exponents are -1/2 - gamma at the trailing
# edge and -1/2 + gamma at the leading one, and the end coefficients are their strengths.
title: A sliding punch with friction
parameters:
  c: 1      # half the width
  P: 1      # for each unit of thickness
  mu: 0.5   # the coefficient of friction
  nu: 0.3   # Poisson's ratio
  beta: (1 - 2*nu)/(2*(1 - nu))
  gamma: atan(mu*beta)/pi
contour:
  interval: [-c, c]
  ends: [unbounded, unbounded]
equation:
  form: interval
  a: mu*beta
  b: 1
conditions:
  - {integral: 1, value: P}
results:
  trailing: {exponent: -c}
  leading: {exponent: c}
exact: P*cos(pi*gamma)/pi * (c + t)^(-1/2 - gamma) * (c - t)^(-1/2 + gamma)
