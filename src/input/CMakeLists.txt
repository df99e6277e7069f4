csie_layer(input
  SOURCES angles.cpp arguments.cpp cells.cpp decode.cpp layout.cpp problem_reader.cpp samples.cpp
          section.cpp source.cpp table.cpp values.cpp vocabulary.cpp yaml.cpp yaml_pitfalls.cpp
          measures.cpp parameters.cpp pieces.cpp places.cpp results.cpp shapes.cpp terms.cpp
          dialect.cpp header.cpp headings.cpp rows.cpp sample_axis.cpp selection.cpp tabulated.cpp
          times.cpp answer.cpp
  USES expression solver
  LIBRARIES ${yaml_target})
