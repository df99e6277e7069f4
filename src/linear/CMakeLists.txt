# Spectra is headers only.
find_path(CSIE_SPECTRA_INCLUDE_DIR Spectra/GenEigsSolver.h REQUIRED)

csie_layer(linear
  SOURCES
    arnoldi.cpp
    block.cpp
    box.cpp
    cluster_tree.cpp
    davidson.cpp
    dense.cpp
    far_check.cpp
    far_entries.cpp
    far_field.cpp
    far_sample.cpp
    hierarchical.cpp
    householder.cpp
    least_squares.cpp
    lsqr.cpp
    matrix_view.cpp
    nested_basis.cpp
    null_space.cpp
    products.cpp
    sampled_matrix.cpp
    skeleton.cpp
    subspace.cpp
  USES core)
target_include_directories(csie_linear_objects SYSTEM PRIVATE ${CSIE_SPECTRA_INCLUDE_DIR})
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
  # It warns falsely where Spectra resizes a vector to nothing.
  target_compile_options(csie_linear_objects PRIVATE -Wno-use-after-free)
endif()
