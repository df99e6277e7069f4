csie_test(input arguments_test.cpp decode_test.cpp layout_test.cpp pieces_test.cpp problem_test.cpp
  samples_test.cpp)
