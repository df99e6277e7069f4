csie_layer(quadrature
  SOURCES
    jacobi.cpp
    phase.cpp
    prescribed.cpp
    quadrature.cpp
    recurrence.cpp
    szego_rule.cpp
    weight.cpp
  USES fourier)
