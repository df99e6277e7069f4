csie_pytest(docs.commands test_commands.py)
csie_pytest(docs.installed_package test_installed_package.py)
set_tests_properties(docs.commands PROPERTIES LABELS examples)
set_tests_properties(docs.installed_package PROPERTIES LABELS package)
