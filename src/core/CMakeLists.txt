csie_layer(core SOURCES array.cpp features.cpp loci.cpp lock.cpp options.cpp parallel.cpp structure.cpp types.cpp vectors.cpp)
set_source_files_properties(types.cpp PROPERTIES COMPILE_DEFINITIONS CSIE_VERSION="${PROJECT_VERSION}")
