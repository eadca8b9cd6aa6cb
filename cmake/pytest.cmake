# geoflow_pytest(NAME) runs pytest on the current folder, with the build's commands and module.
function(geoflow_pytest name)
  execute_process(COMMAND ${Python_EXECUTABLE} -c "import cv2, numpy, pytest"
                  RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(NOT status EQUAL 0)
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "Skipped: needs pytest, NumPy and cv2")
    set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION Skipped)
    return()
  endif()
  add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR})
  set(environment PATH=path_list_prepend:${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
                  PYTHONPATH=path_list_prepend:${PROJECT_BINARY_DIR}/python
                  PYTHONDONTWRITEBYTECODE=set:1 GEOFLOW_TEST_DATA=set:${GEOFLOW_TEST_DATA})
  set_tests_properties(${name} PROPERTIES LABELS ${name} ENVIRONMENT_MODIFICATION "${environment}")
endfunction()
