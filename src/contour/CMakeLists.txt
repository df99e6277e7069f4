csie_layer(contour
  SOURCES
    arc.cpp
    arc_cuts.cpp
    box_tree.cpp
    crossings.cpp
    fitted_arc.cpp
    graph.cpp
    parametrisation.cpp
    piece.cpp
    shape.cpp
  USES quadrature)
