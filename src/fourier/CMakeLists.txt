if(CSIE_FFTW)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(FFTW3 REQUIRED IMPORTED_TARGET GLOBAL fftw3)
  # It holds the lock on FFTW's planner, and has no pkg-config file of its own.
  find_library(FFTW3_THREADS_LIBRARY fftw3_threads HINTS ${FFTW3_LIBDIR} REQUIRED)
  set(short_dft short_dft_fftw.cpp)
  set(fft_libraries ${FFTW3_THREADS_LIBRARY} PkgConfig::FFTW3)
else()
  set(short_dft short_dft_eigen.cpp)
  set(fft_libraries "")
endif()

csie_layer(fourier
  SOURCES
    approximation.cpp
    decay.cpp
    trouble.cpp
    fft.cpp
    four_step.cpp
    interpolant.cpp
    sampled.cpp
    series.cpp
    ${short_dft}
    strip.cpp
    toeplitz.cpp
    turns.cpp
    window.cpp
  USES core
  LIBRARIES ${fft_libraries})
