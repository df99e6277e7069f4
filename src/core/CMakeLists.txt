csie_layer(core SOURCES array.cpp brackets.cpp decimal.cpp features.cpp host.cpp kernel_dips.cpp loci.cpp lock.cpp options.cpp parallel.cpp structure.cpp switch_samples.cpp types.cpp vectors.cpp)
set_source_files_properties(types.cpp PROPERTIES COMPILE_DEFINITIONS CSIE_VERSION="${PROJECT_VERSION}")
