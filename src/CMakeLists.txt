# In the order of the layers: each uses only those before it.
set(numerical_folders
  core fourier linear quadrature contour transform problem
  nystrom/periodic nystrom/panels
  nystrom solver spectrum)
foreach(folder IN LISTS numerical_folders)
  add_subdirectory(${folder})
endforeach()
list(TRANSFORM numerical_folders REPLACE ".*/" "" OUTPUT_VARIABLE numerical_layers)
csie_library(csie AS csie LAYERS ${numerical_layers})
target_link_libraries(csie PUBLIC Eigen3::Eigen)
if(CSIE_FFTW)
  target_link_libraries(csie PRIVATE csie::fftw)
endif()

# A project that embeds only the numerics needs no yaml-cpp.
find_package(yaml-cpp QUIET)
if(yaml-cpp_FOUND OR CSIE_PROGRAM OR CSIE_PYTHON OR CSIE_BUILD_TESTS)
  find_package(yaml-cpp REQUIRED)
  # yaml-cpp 0.7 has only the plain name, and 0.8 only the other.
  set(yaml_target yaml-cpp)
  if(TARGET yaml-cpp::yaml-cpp)
    set(yaml_target yaml-cpp::yaml-cpp)
  endif()
  add_subdirectory(expression)
  add_subdirectory(input)
  csie_library(csie_files AS files LAYERS expression input)
  target_link_libraries(csie_files PUBLIC csie PRIVATE ${yaml_target})
  if(NOT PROJECT_IS_TOP_LEVEL AND NOT CSIE_INSTALL)
    set_target_properties(csie_files PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endif()

if(CSIE_PROGRAM)
  add_subdirectory(output)
  add_subdirectory(cli)
endif()
if(CSIE_PYTHON)
  add_subdirectory(python)
endif()
