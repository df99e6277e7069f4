csie_layer(spectrum SOURCES eigenvalues.cpp essential.cpp ritz.cpp spectrum.cpp USES solver)
