csie_layer(spectrum
  SOURCES
    dense_section.cpp eigenvalues.cpp essential.cpp panel_spectrum.cpp periodic_spectrum.cpp
    ritz.cpp shifted_panels.cpp similar.cpp spectrum.cpp
  USES solver)
