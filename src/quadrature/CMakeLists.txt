csie_layer(quadrature
  SOURCES
    chebyshev.cpp
    end_factor.cpp
    gauss.cpp
    jacobi.cpp
    panel_rule.cpp
    phase.cpp
    prescribed.cpp
    quadrature.cpp
    recurrence.cpp
    szego_rule.cpp
    weight.cpp
  USES fourier)
