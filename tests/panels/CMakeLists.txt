foreach(subject pieces properties refusals terms vertices)
  csie_pytest(panels.${subject} test_${subject}.py)
endforeach()
