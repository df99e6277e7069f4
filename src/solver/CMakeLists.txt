csie_layer(solver SOURCES refinement.cpp solution.cpp solve.cpp verdict.cpp USES nystrom)
