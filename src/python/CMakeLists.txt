option(GEOFLOW_BUILD_PYTHON "Build the Python module, where Python and pybind11 are found" ON)

include(${PROJECT_SOURCE_DIR}/cmake/choose_python.cmake)

# A sanitizer's runtime cannot be loaded into an interpreter that was built without it.
if(NOT GEOFLOW_BUILD_PYTHON OR GEOFLOW_SANITIZE)
  return()
endif()
find_package(Python 3.9 COMPONENTS Interpreter Development.Module)
find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h)
if(NOT Python_FOUND OR NOT PYBIND11_INCLUDE_DIR)
  message(STATUS "No Python headers or no pybind11: leaving out the Python module")
  return()
endif()

# With PYTHONPATH=build/python, `import geoflow` works from the build folder.
set(package ${PROJECT_BINARY_DIR}/python/geoflow)
Python_add_library(geoflow_python MODULE WITH_SOABI module.cpp)
set_target_properties(geoflow_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                                                CXX_VISIBILITY_PRESET hidden)
target_include_directories(geoflow_python SYSTEM PRIVATE ${PYBIND11_INCLUDE_DIR})
target_compile_options(geoflow_python PRIVATE -Os)
target_link_libraries(geoflow_python PRIVATE geoflow_deep)
target_link_options(geoflow_python PRIVATE LINKER:--exclude-libs,ALL,--gc-sections)

foreach(file __init__.py _arrays.py _core.pyi _estimator.py _files.py _methods.py compat.py py.typed)
  configure_file(geoflow/${file} ${package}/${file} COPYONLY)
  install(FILES geoflow/${file} DESTINATION geoflow COMPONENT wheel EXCLUDE_FROM_ALL)
endforeach()
install(TARGETS geoflow_python LIBRARY DESTINATION geoflow COMPONENT wheel EXCLUDE_FROM_ALL)

# The module looks for the helper program in its own folder.
if(TARGET geoflow_codecs)
  add_custom_command(OUTPUT ${package}/geoflow-codecs DEPENDS geoflow_codecs
                     COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:geoflow_codecs> ${package})
  target_sources(geoflow_python PRIVATE ${package}/geoflow-codecs)
  install(TARGETS geoflow_codecs RUNTIME DESTINATION geoflow COMPONENT wheel EXCLUDE_FROM_ALL)
endif()
