csie_layer(expression
  SOURCES advice.cpp arithmetic.cpp builtins.cpp compiler.cpp diagonal.cpp elementary.cpp
          expression.cpp graph.cpp guides.cpp lanes.cpp lexer.cpp machine.cpp operation.cpp
          parser.cpp program.cpp routines.cpp vector_math.cpp wording.cpp
  USES core)
