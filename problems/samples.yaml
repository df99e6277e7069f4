# A right side that is known only at equally spaced angles, such as a measurement.
#
# The file's name is relative to this one, and the samples stand for their trigonometric
# interpolant. Those here are of 5 cos(theta) + 2.5 sin(3 theta).
title: A right side from a file of samples
equation:
  form: hilbert
  a: 2
  b: 1
  f: {samples: samples.csv, column: load}
exact: 2*cos(theta) + sin(theta) + sin(3*theta) - 0.5*cos(3*theta)
