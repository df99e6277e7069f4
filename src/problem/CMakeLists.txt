csie_layer(problem SOURCES reduced.cpp USES transform)
