csie_test(linear
  sampled_matrix_test.cpp
  solvers_test.cpp)
