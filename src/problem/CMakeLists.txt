csie_layer(problem SOURCES balance.cpp matrix_values.cpp reduced.cpp USES transform linear)
