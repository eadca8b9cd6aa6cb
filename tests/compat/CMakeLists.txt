string(COMPARE NOTEQUAL "${GEOFLOW_SANITIZE}" "" sanitized)
geoflow_test(compat_test SOURCES arguments_test.cpp epicflow_test.cpp
             LIBRARIES geoflow_compat test_samples)
target_compile_definitions(compat_test PRIVATE GEOFLOW_BIN="$<TARGET_FILE_DIR:epicflow>"
                                               GEOFLOW_SANITIZED=${sanitized})
add_dependencies(compat_test epicflow)
