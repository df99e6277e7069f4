csie_layer(quadrature
  SOURCES
    prescribed.cpp
  USES fourier)
