find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW3 REQUIRED IMPORTED_TARGET GLOBAL fftw3)

csie_layer(fourier
  SOURCES
    approximation.cpp
    decay.cpp
    trouble.cpp
    fft.cpp
    series.cpp
  USES core
  LIBRARIES PkgConfig::FFTW3)
