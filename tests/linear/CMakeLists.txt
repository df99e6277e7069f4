csie_test(linear
  block_test.cpp
  hierarchical_test.cpp
  least_squares_test.cpp
  sampled_matrix_test.cpp
  solvers_test.cpp)
