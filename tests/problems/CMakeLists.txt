csie_pytest(problems test_problems.py)
set_tests_properties(problems PROPERTIES LABELS examples)
csie_pytest(schema test_schema.py)
