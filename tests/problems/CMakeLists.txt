csie_pytest(problems test_problems.py)
set_tests_properties(problems PROPERTIES LABELS examples)
