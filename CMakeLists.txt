cmake_minimum_required(VERSION 3.25)
project(csie VERSION 0.1.0 DESCRIPTION "A solver for Cauchy singular integral equations" LANGUAGES CXX)

include(cmake/Options.cmake)
include(cmake/Layers.cmake)

add_subdirectory(src)
if(CSIE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
