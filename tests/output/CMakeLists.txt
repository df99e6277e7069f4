csie_test(output writers_test.cpp plots_test.cpp)
