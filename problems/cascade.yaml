# An endless stack of flat plates of chord 1, each the distance h above the last.
#
# u is as in flat-plate.yaml, and alpha is the angle of the mean of the streams before and behind.
# Summed over the stack, 1/(pi (s - t)) becomes coth(pi (s - t)/h)/h. b holds its pole.
#
# The lift coefficient is 4 h alpha tanh(pi/(2h)).
title: A cascade of plates
parameters:
  alpha: 5*pi/180
  h: 1
contour:
  interval: [0, 1]
  ends: [unbounded, bounded]
equation:
  form: interval
  b: -1/2
  k: -(1/(h*tanh(pi*(s - t)/h)) - 1/(pi*(s - t)))/2
  f: alpha
results:
  lift: {integral: 2}
