# Defines csie::fftw, if FFTW is found. FFTW's own packages leave out its threads library, which
# holds the planner's thread count. This file is installed too, for those who link csie statically.
find_path(FFTW3_INCLUDE_DIR fftw3.h)
find_library(FFTW3_LIBRARY fftw3)
find_library(FFTW3_THREADS_LIBRARY fftw3_threads)

if(FFTW3_INCLUDE_DIR AND FFTW3_LIBRARY AND FFTW3_THREADS_LIBRARY AND NOT TARGET csie::fftw)
  add_library(csie::fftw INTERFACE IMPORTED)
  target_include_directories(csie::fftw INTERFACE ${FFTW3_INCLUDE_DIR})
  target_link_libraries(csie::fftw INTERFACE ${FFTW3_THREADS_LIBRARY} ${FFTW3_LIBRARY})
endif()
