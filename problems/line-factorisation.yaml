# Wiener–Hopf factorisation on the real line. See wiener-hopf.yaml for the method.
#
# The field is (z + 2i)/(z + i) above the line, and (z - i)/(z - 2i) below it.
title: Wiener–Hopf factors on the real line
contour:
  interval: [-inf, inf]
equation:
  form: riemann
  G: (t^2 + 4)/(t^2 + 1)
  infinity: 1
results:
  above: {field: i}
  below: {field: -3i}
