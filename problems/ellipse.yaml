# An equation on a closed curve, which may be any smooth formula in theta. t and s are its points.
#
# The field, 1/(2 pi i) ∫ u(s)/(s - z) ds, is `inner` inside the curve and minus `outer` outside it.
# It is as accurate beside the curve as far from it.
title: A singular equation on an ellipse
parameters:
  inner: exp(t/2)    # analytic inside the curve, so S inner = inner
  outer: 1/(t - 1)   # analytic outside it, so S outer = -outer
contour:
  curve: 2*cos(theta) + i*sin(theta)
equation:
  form: cauchy
  a: 4 + t
  b: 1
  f: (5 + t)*inner + (3 + t)*outer
exact: inner + outer
output:
  field: [0, 2 - 1e-9, 2 + 1e-9, 3]
