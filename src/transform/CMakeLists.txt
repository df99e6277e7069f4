csie_layer(transform
  SOURCES
    circle_field.cpp
    image.cpp
    kinds.cpp
    literal_rules.cpp
    plan.cpp
    real_hilbert.cpp
    refined_rules.cpp
    rule_pair.cpp
    transform.cpp
  USES quadrature)
