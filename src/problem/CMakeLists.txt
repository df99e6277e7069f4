csie_layer(problem
  SOURCES balance.cpp conditions.cpp equation.cpp matrix_values.cpp reduced.cpp terms.cpp
  USES transform linear)
