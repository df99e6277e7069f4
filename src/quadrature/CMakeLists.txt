csie_layer(quadrature
  SOURCES
    phase.cpp
    prescribed.cpp
    quadrature.cpp
    recurrence.cpp
    szego_rule.cpp
    weight.cpp
  USES fourier)
