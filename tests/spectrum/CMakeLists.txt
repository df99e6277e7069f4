csie_test(spectrum spectrum_test.cpp)
