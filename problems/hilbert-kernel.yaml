# The general real equation for a periodic function:
#
#   a u(theta) + b/(2 pi) PV∫ cot((sigma - theta)/2) u(sigma) dsigma + ∫ k(theta, sigma) u(sigma) dsigma = f
#
# To try an operator of your own, make f from a known u, as here. The result then has the true error
# beside the estimate.
title: A real equation with a cotangent kernel
parameters:
  r: 0.6
  D: 1 - 2*r*cos(theta) + r^2
  u: (1 - r*cos(theta))/D   # 1 + r cos(theta) + r^2 cos(2 theta) + ...
  Hu: -r*sin(theta)/D       # the cotangent integral turns cos into -sin
  Ku: r*sin(theta)
equation:
  form: hilbert
  a: 2 + cos(theta)
  b: sin(2*theta)
  k: sin(theta + sigma)/pi
  f: (2 + cos(theta))*u + sin(2*theta)*Hu + Ku
exact: u
