foreach(subject equations functions host package samples)
  csie_pytest(python.${subject} test_${subject}.py)
endforeach()
