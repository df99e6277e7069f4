foreach(subject equations functions host package results samples)
  csie_pytest(python.${subject} test_${subject}.py)
endforeach()
