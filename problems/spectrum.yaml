# An operator for `csie spectrum`: the Hilbert transform plus Poisson's kernel.
#
#   csie spectrum spectrum.yaml --near 3 --count 5 -o spectrum.html
#
# exp(i m theta) is an eigenfunction, with the eigenvalue 2 + i sign(m) + r^|m|. The eigenvalues
# gather at 2 ± i, the essential spectrum. `csie spectrum` does not use f; `csie solve` does.
title: The Hilbert transform plus Poisson's kernel
parameters:
  r: 0.5
equation:
  form: hilbert
  a: 2
  b: 1
  k: (1 - r^2)/(2*pi*(1 - 2*r*cos(theta - sigma) + r^2))
  f: (2 + r)*cos(theta) - sin(theta)
exact: cos(theta)
