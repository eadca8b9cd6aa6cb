include(${PROJECT_SOURCE_DIR}/cmake/pytest.cmake)
geoflow_pytest(cli_test)
