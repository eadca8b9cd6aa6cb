if(TARGET geoflow_python)
  include(${PROJECT_SOURCE_DIR}/cmake/pytest.cmake)
  geoflow_pytest(python_test)
endif()
