# A host that uses FFTW and OpenMP itself, and has csie only in a plugin.
add_library(host_plugin MODULE plugin.cpp)
target_link_libraries(host_plugin PRIVATE csie_fourier)
# Nothing but its own code may keep the plugin in memory.
target_compile_options(host_plugin PRIVATE -fvisibility=hidden)
file(CONFIGURE OUTPUT exports.map CONTENT "{ global: transform_digest; local: *; };\n")
target_link_options(host_plugin PRIVATE LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map)

add_executable(host_tests host_test.cpp)
add_dependencies(host_tests host_plugin)
target_compile_features(host_tests PRIVATE cxx_std_20)
target_compile_options(host_tests PRIVATE -O0)
target_compile_definitions(host_tests PRIVATE CSIE_PLUGIN="$<TARGET_FILE:host_plugin>")
target_link_libraries(host_tests PRIVATE csie::fftw OpenMP::OpenMP_CXX GTest::gtest_main ${CMAKE_DL_LIBS})
gtest_discover_tests(host_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
