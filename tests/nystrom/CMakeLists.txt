csie_test(nystrom
  discretisation_test.cpp
  nystrom_test.cpp)
