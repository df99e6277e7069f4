foreach(subject arguments commands files hard_closed_contours lines narrow_features report results terminal)
  csie_pytest(cli.${subject} test_${subject}.py)
endforeach()
set_tests_properties(cli.report PROPERTIES LABELS browser)
