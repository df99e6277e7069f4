csie_test(expression compiler_test.cpp features_test.cpp kernel_test.cpp language_test.cpp
  precision_test.cpp property_test.cpp special_test.cpp)
