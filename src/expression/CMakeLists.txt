find_package(Boost 1.74 REQUIRED)
csie_layer(expression
  SOURCES advice.cpp angles.cpp arithmetic.cpp bessel.cpp blocks.cpp builtins.cpp cancellation.cpp
          compensated.cpp compiler.cpp diagonal.cpp elementary.cpp expression.cpp formula.cpp
          graph.cpp hankel.cpp lanes.cpp lexer.cpp machine.cpp operation.cpp parser.cpp program.cpp
          removable.cpp rounding.cpp routines.cpp scaled.cpp special.cpp switches.cpp
          vector_math.cpp wording.cpp
  USES core
  LIBRARIES Boost::headers)
set_source_files_properties(rounding.cpp PROPERTIES COMPILE_OPTIONS "-ffp-contract=off;-fno-trapping-math")
# Without traps, a loop with a choice in it can be vectorised.
set_source_files_properties(hankel.cpp lanes.cpp PROPERTIES COMPILE_OPTIONS -fno-trapping-math)
