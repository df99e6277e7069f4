csie_test(quadrature
  prescribed_test.cpp
  szego_test.cpp)
