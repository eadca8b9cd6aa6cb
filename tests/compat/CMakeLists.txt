geoflow_test(compat_test SOURCES arguments_test.cpp epicflow_test.cpp
             LIBRARIES geoflow_compat io_samples)
target_compile_definitions(compat_test PRIVATE GEOFLOW_BIN="$<TARGET_FILE_DIR:epicflow>"
                                               GEOFLOW_SANITIZED=$<BOOL:${GEOFLOW_SANITIZE}>)
add_dependencies(compat_test epicflow)
