csie_layer(periodic
  SOURCES
    closed_contour.cpp
    conditions.cpp
    discrete_system.cpp
    discretisation.cpp
    equation.cpp
    kernel_features.cpp
    kernel_rule.cpp
    kernel_sampler.cpp
    kernel_terms.cpp
    measures.cpp
    modes.cpp
    nystrom.cpp
    nystrom_operator.cpp
    obstacle.cpp
    right_side.cpp
    scaling.cpp
    series_problem.cpp
    series_solution.cpp
    side_scaling.cpp
    sweep.cpp
    symbol.cpp
    trial.cpp
    weight_panels.cpp
  USES problem linear)
# These short files share heavy headers, which are then read once for each batch.
set_target_properties(csie_periodic_objects PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 7)
