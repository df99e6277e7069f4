csie_test(expression compiler_test.cpp kernel_test.cpp language_test.cpp property_test.cpp)
