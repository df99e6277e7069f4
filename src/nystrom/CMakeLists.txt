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
    kernel_cuts.cpp
    kernel_rule.cpp
    matrix_values.cpp
    nystrom.cpp
    sweep.cpp
    symbol.cpp
  USES problem linear)
