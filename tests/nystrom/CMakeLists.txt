csie_test(nystrom
  balance_test.cpp
  nystrom_test.cpp
  periodic_test.cpp)
