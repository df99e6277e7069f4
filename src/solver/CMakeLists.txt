csie_layer(solver
  SOURCES
    attempt.cpp
    conditions.cpp
    eigenvalues.cpp
    essential.cpp
    kernel_ladder.cpp
    portrait.cpp
    refinement.cpp
    ritz.cpp
    solution.cpp
    solve.cpp
    spectrum.cpp
    stage.cpp
    vector_space.cpp
    verdict.cpp
  USES nystrom)
