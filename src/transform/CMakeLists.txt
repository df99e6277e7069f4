csie_layer(transform
  SOURCES
    circle_field.cpp
    curve_crossing.cpp
    curve_field.cpp
    image.cpp
    interval_field.cpp
    kinds.cpp
    literal_rules.cpp
    plan.cpp
    real_hilbert.cpp
    refined_rules.cpp
    rule_pair.cpp
    smooth_curve.cpp
    transform.cpp
  USES contour)
