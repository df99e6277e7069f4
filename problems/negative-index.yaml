# An equation that has a solution only for some right sides.
#
# (a - b)/(a + b) = 1/t winds once backwards round 0, so the index is -1 and f has to meet one
# condition: ∫ f ds = 0. With --set residue=0.01, csie answers no_solution and says by how much.
title: Index -1, with a right side that meets the solvability condition
parameters:
  residue: 0
equation:
  form: cauchy
  a: (1 + 1/t)/2
  b: (1 - 1/t)/2
  f: cos(t) + 1/(t*(t - 0.5)) + residue/t
exact: cos(t) + 1/(t - 0.5)
