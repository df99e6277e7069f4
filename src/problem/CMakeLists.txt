csie_layer(problem SOURCES balance.cpp reduced.cpp USES transform)
