csie_layer(contour SOURCES shape.cpp USES quadrature)
