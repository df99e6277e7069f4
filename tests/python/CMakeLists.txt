foreach(subject arcs equations functions host lines objects package results samples)
  csie_pytest(python.${subject} test_${subject}.py)
endforeach()
