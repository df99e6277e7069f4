# What a build can choose. Inside another project, only the libraries are built.
option(CSIE_FFTW "Use FFTW (GPL). OFF uses Eigen's FFT, for closed-source programs" ON)
option(CSIE_PYTHON "Build the Python module" OFF)
option(CSIE_WERROR "Treat warnings as errors" OFF)

set(CSIE_BUILD_TESTS OFF)
if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" OFF)
  set(CSIE_BUILD_TESTS ${BUILD_TESTING})
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()
