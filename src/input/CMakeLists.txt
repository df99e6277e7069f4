find_package(yaml-cpp REQUIRED)
# yaml-cpp 0.7 has only the plain name.
set(yaml_target $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

csie_layer(input
  SOURCES angles.cpp arguments.cpp cells.cpp decode.cpp layout.cpp problem_reader.cpp samples.cpp
          section.cpp source.cpp table.cpp values.cpp vocabulary.cpp yaml.cpp yaml_pitfalls.cpp
  USES expression fourier
  LIBRARIES ${yaml_target})
