# The crack of griffith-crack.yaml, written for its opening and not for the opening's slope.
#
# u is E'/4 times the opening. The term `hypersingular` is 1/pi times Hadamard's finite part of
# ∫ u(s)/(s - t)^2 ds. u vanishes at both tips, so neither `ends` nor a condition is needed.
#
# Near a tip u is C sqrt(r), and K = sqrt(pi/2) C = p sqrt(pi c). The area under u is pi p c^2/2.
title: A crack in terms of its opening
parameters: {c: 1, p: 1}
contour:
  interval: [-c, c]
equation:
  form: interval
  hypersingular: 1
  f: -p
results:
  K: sqrt(pi/2)*C
  C: {end: c}
  area: {integral: 1}
