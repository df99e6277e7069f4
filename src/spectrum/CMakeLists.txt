csie_layer(spectrum
  SOURCES
    dense_section.cpp eigenvalues.cpp essential.cpp periodic_spectrum.cpp ritz.cpp similar.cpp spectrum.cpp
  USES solver)
