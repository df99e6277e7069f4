# A project that uses csie: the installed package, or with -DREPOSITORY=URL a git repository.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)
set(LIBRARY csie::csie CACHE STRING "The target to link")

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(csie GIT_REPOSITORY ${REPOSITORY} GIT_TAG ${COMMIT})
  FetchContent_MakeAvailable(csie)
  if(TARGET csie_program OR TARGET fourier_tests)
    message(FATAL_ERROR "csie builds more than its libraries inside another project")
  endif()
else()
  find_package(csie 0.1 REQUIRED)
endif()

add_executable(example main.cpp)
target_link_libraries(example PRIVATE ${LIBRARY})
