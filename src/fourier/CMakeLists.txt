if(CSIE_FFTW)
  set(short_dft short_dft_fftw.cpp)
  set(fft_libraries csie::fftw)
else()
  set(short_dft short_dft_eigen.cpp)
  set(fft_libraries "")
endif()

csie_layer(fourier
  SOURCES
    approximation.cpp
    checkpoints.cpp
    decay.cpp
    trouble.cpp
    winding.cpp
    fft.cpp
    four_step.cpp
    interpolant.cpp
    resolution.cpp
    sampled.cpp
    series.cpp
    ${short_dft}
    strip.cpp
    toeplitz.cpp
    turns.cpp
    window.cpp
  USES core
  LIBRARIES ${fft_libraries})
