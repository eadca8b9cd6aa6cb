# Unless Python_EXECUTABLE is given, sets it to the first python3 that has NumPy and pytest or,
# failing that, NumPy. A version manager's bare Python often stands before the system's on PATH.
function(geoflow_choose_python)
  cmake_path(CONVERT "$ENV{PATH}" TO_CMAKE_PATH_LIST folders)
  foreach(modules "numpy, pytest" "numpy")
    foreach(folder ${folders} /usr/bin)
      execute_process(COMMAND ${folder}/python3 -c "import sys, ${modules}; print(sys.executable)"
                      RESULT_VARIABLE status OUTPUT_VARIABLE python
                      OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
      if(status EQUAL 0)
        set(Python_EXECUTABLE ${python} CACHE FILEPATH "The Python of the module and the tests")
        return()
      endif()
    endforeach()
  endforeach()
endfunction()

if(NOT Python_EXECUTABLE)
  geoflow_choose_python()
endif()
