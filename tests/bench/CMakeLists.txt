if(NOT GEOFLOW_BUILD_BENCH)
  return()
endif()

geoflow_test(scene_test SOURCES scene_test.cpp LIBRARIES geoflow_scene)

geoflow_test(bench_test LIBRARIES geoflow_bench
  SOURCES command_test.cpp data_test.cpp depth_test.cpp disparity_test.cpp
          measure_test.cpp report_test.cpp)
target_compile_definitions(bench_test PRIVATE GEOFLOW_PROGRAMS="$<TARGET_FILE_DIR:geoflow-bench>")
add_dependencies(bench_test geoflow-bench geoflow-micro)
