find_package(benchmark REQUIRED)
find_package(GSL REQUIRED)

add_executable(one_point one_point.cpp)
target_link_libraries(one_point PRIVATE csie_transform benchmark::benchmark_main GSL::gsl)
