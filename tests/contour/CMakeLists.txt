csie_test(contour contour_test.cpp)
