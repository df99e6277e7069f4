csie_layer(nystrom SOURCES discretise.cpp USES periodic panels)
