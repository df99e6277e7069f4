foreach(subject equations functions host objects package results samples)
  csie_pytest(python.${subject} test_${subject}.py)
endforeach()
