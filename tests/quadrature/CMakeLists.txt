csie_test(quadrature
  jacobi_test.cpp
  panel_rule_test.cpp
  prescribed_test.cpp
  szego_test.cpp)
