# Thin-airfoil theory for the camber line y = 4 h t (1 - t), with the chord, the stream and u of
# flat-plate.yaml. For another airfoil, give another `slope`, and remove `exact`.
#
# The field is the velocity that the airfoil adds to the stream, as vx - i vy. Far above the airfoil
# it is that of one vortex, ∫ u ds/(2 pi y). So the lift coefficient, 2 ∫ u ds, is 4000 pi times the
# real part of the field below, to six digits. Its closed form is 2 pi (alpha + 2h).
title: Cambered airfoil with the Kutta condition
parameters:
  alpha: 3*pi/180
  h: 0.04   # the greatest camber
  slope: 4*h*(1 - 2*t)
contour:
  interval: [0, 1]
  ends: [unbounded, bounded]   # the leading edge, and the trailing edge
equation:
  form: interval
  b: -1/2
  f: alpha - slope
results:
  lift: {integral: 2}
  moment: {integral: 2*(1/4 - s)}   # about the quarter chord: -pi h
exact: 2*alpha*sqrt((1 - t)/t) + 16*h*sqrt(t*(1 - t))
output:
  field: [0.25 + 1000i]
