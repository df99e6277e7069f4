# The square root of -d^2/dt^2 on an interval, for functions that vanish outside it.
#
#   csie spectrum half-laplacian.yaml --count 3 --tolerance 1e-9
#
# The computed eigenvalues begin 1.157773884, 2.754754742 and 4.316801067. The n-th tends to
# n pi/2 - pi/8. `csie spectrum` does not use f; `csie solve` does, and finds sqrt(1 - t^2).
title: The eigenvalues of a hypersingular operator
contour:
  interval: [-1, 1]
equation:
  form: interval
  hypersingular: -1
  f: 1
