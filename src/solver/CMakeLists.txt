csie_layer(solver
  SOURCES refinement.cpp solution.cpp solve.cpp verdict.cpp
          gauss_newton.cpp jacobian.cpp misfit.cpp unknowns.cpp
  USES nystrom)
