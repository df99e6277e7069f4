# Thin-airfoil theory for a flat plate of chord 1, at the angle of attack alpha in a stream of speed 1.
#
# u is the strength of the vortex sheet: the speed above the plate minus the speed below. The sheet's
# downwash, 1/(2 pi) PV∫ u(s)/(t - s) ds, cancels the flow through the plate. The Kutta condition is
# the bounded trailing edge.
#
# The pressure coefficient below the plate exceeds that above it by 2u. The lift coefficient is
# 2 ∫ u ds = 2 pi alpha.
title: Flat plate with the Kutta condition
parameters:
  alpha: 5*pi/180
contour:
  interval: [0, 1]
  ends: [unbounded, bounded]   # the leading edge, and the trailing edge
equation:
  form: interval
  b: -1/2
  f: alpha
results:
  lift: {integral: 2}
exact: 2*alpha*sqrt((1 - t)/t)
