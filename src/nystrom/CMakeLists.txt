csie_layer(nystrom
  SOURCES
    closed_basis.cpp
    closed_discretisation.cpp
    closed_equation.cpp
    closed_kernel.cpp
    equation.cpp
    interval_basis.cpp
    interval_discretisation.cpp
    interval_equation.cpp
    interval_kernel.cpp
    kernel_rule.cpp
    matrix_values.cpp
    nystrom.cpp
    reduced.cpp
    sweep.cpp
    symbol.cpp
  USES transform linear)
