find_package(GTest REQUIRED)
include(GoogleTest)

# csie_test(LAYER file...) builds LAYER_tests, which links that layer and those beneath it.
function(csie_test layer)
  add_executable(${layer}_tests ${ARGN})
  target_include_directories(${layer}_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${layer}_tests PRIVATE csie_${layer} GTest::gmock GTest::gtest_main)
  # Tests spend their time in the library, so their own code is built for a quick compile.
  target_compile_options(${layer}_tests PRIVATE -O0)
  gtest_discover_tests(${layer}_tests DISCOVERY_MODE PRE_TEST)
endfunction()

foreach(layer core fourier linear quadrature transform nystrom solver expression input output cli)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${layer}/CMakeLists.txt)
    add_subdirectory(${layer})
  endif()
endforeach()
