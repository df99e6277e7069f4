# An equation with a family of solutions, and the conditions that choose one.
#
# The index is the number of times that (a - b)/(a + b) winds round 0. Here that is t^2, so two
# functions are free: 1 - 1/t^2 and t - 1/t. Take a condition away, and csie gives the solution of
# least norm, a warning and, with --json or -o report.html, the free function.
title: Index 2, with two conditions
equation:
  form: cauchy
  a: (1 + t^2)/2
  b: (1 - t^2)/2
  f: exp(t) + t
conditions:
  - {at: pi/2, value: exp(i) - i}   # u at theta = pi/2
  - {integral: 1, value: 2*pi*i}    # ∫ u ds
exact: exp(t) + 1/t
