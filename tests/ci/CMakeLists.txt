include(${PROJECT_SOURCE_DIR}/cmake/pytest.cmake)
geoflow_pytest(ci_test)
