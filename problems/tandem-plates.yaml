# Two flat plates of chord 1, one behind the other, each with the Kutta condition.
#
# u is as in flat-plate.yaml. The front plate gains the lift that the rear one loses: their lift
# coefficients add up to 4 pi alpha for any gap.
title: Two plates in tandem
parameters:
  alpha: 5*pi/180
  gap: 0.5
contour:
  - {interval: [0, 1], ends: [unbounded, bounded]}
  - {interval: [1 + gap, 2 + gap], ends: [unbounded, bounded]}
equation:
  form: interval
  b: -1/2
  f: alpha
results:
  front: {integral: 2, piece: 1}
  rear: {integral: 2, piece: 2}
  total: front + rear
