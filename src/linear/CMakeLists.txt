csie_layer(linear
  SOURCES dense.cpp null_space.cpp products.cpp sampled_matrix.cpp subspace.cpp
  USES core)
