csie_test(fourier
  fft_test.cpp)
