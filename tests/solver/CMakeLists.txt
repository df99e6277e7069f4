csie_test(solver
  contours_test.cpp
  index_test.cpp
  property_test.cpp
  random_closed.cpp
  random_interval.cpp
  unknowns_test.cpp
  verdict_test.cpp)
