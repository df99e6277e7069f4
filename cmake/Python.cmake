# The interpreter of the module and of the tests. Unless -DPython3_EXECUTABLE names one, it is the
# first python3 on PATH that has NumPy.
function(csie_has_numpy verdict interpreter)
  execute_process(COMMAND ${interpreter} -c "import numpy" RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${verdict} FALSE PARENT_SCOPE)
  endif()
endfunction()

find_program(Python3_EXECUTABLE python3 VALIDATOR csie_has_numpy DOC "A Python 3 with NumPy")
if(NOT Python3_EXECUTABLE)
  message(FATAL_ERROR "No python3 on PATH has NumPy. Install it, or set -DPython3_EXECUTABLE.")
endif()
