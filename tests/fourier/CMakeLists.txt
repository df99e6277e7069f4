csie_test(fourier
  approximation_test.cpp
  fft_test.cpp
  series_test.cpp)
