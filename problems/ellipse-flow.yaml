# Potential flow round an elliptic cylinder, in a stream of speed 1 at the angle alpha.
#
# A vortex sheet on the surface brings the fluid inside to rest. With W = exp(-i alpha), the velocity
# vx - i vy is then W plus the field outside, and -u on the surface. Inside, W + (u + S u)/2 = 0.
# The flow follows the surface, so conj(u) = r u with r = z'/conj(z'). Adding that equation to its
# conjugate over r cancels the pole, and leaves the one below. The condition sets the circulation.
#
# The speed on the surface is |u|, and the pressure coefficient is 1 - |u|^2. With alpha = 0 the
# greatest speed is 1 + B/A, at theta = pi/2.
title: Flow round an ellipse
parameters:
  A: 2   # the half-axes
  B: 1
  alpha: 10*pi/180
  W: exp(-i*alpha)
  dz: -A*sin(theta) + i*B*cos(theta)
  r: dz/conj(dz)
contour:
  curve: A*cos(theta) + i*B*sin(theta)
equation:
  form: cauchy
  a: 1
  k: (1/(s - t) - 1/(r*conj(s - t)))/(2*pi*i)
  f: -W - conj(W)/r
conditions:
  - {integral: 1, value: 0}
results:
  top: {at: pi/2}
  speed: abs(top)
exact: (A + B)*sin(theta - alpha)/dz
