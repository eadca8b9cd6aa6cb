find_package(OpenCV 4 REQUIRED COMPONENTS core imgproc imgcodecs optflow video ximgproc)

add_library(geoflow_scene STATIC scene/gradient.cpp scene/layer.cpp scene/scene.cpp
                                 scene/scene_matches.cpp)
target_include_directories(geoflow_scene PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(geoflow_scene PUBLIC geoflow opencv_imgproc)

# The demo is a program of its own too, so that a new user need not build the whole harness.
add_library(geoflow_demo STATIC
  data/case.cpp data/folders.cpp data/pair_folder.cpp flow/demo.cpp measure/process.cpp
  report/picture.cpp report/progress.cpp report/table.cpp)
target_link_libraries(geoflow_demo PUBLIC geoflow_app geoflow_scene opencv_imgcodecs Boost::boost)

add_executable(geoflow-demo flow/demo_main.cpp)
target_link_libraries(geoflow-demo PRIVATE geoflow_demo)
add_dependencies(geoflow-demo commands geoflow-bench-launch)

add_library(geoflow_bench STATIC
  data/downloads.cpp data/reference.cpp data/user_files.cpp
  fill/depth_benchmark.cpp fill/disparity_benchmark.cpp fill/experiment.cpp fill/interpolators.cpp
  fill/kernel_regression.cpp fill/sampling.cpp fill/search.cpp fill/series.cpp fill/sparse_map.cpp
  fill/stereo.cpp fill/street.cpp
  flow/flow_benchmark.cpp flow/flow_tables.cpp flow/scaling.cpp
  measure/confidence_score.cpp measure/contest.cpp measure/methods.cpp
  report/plot.cpp report/report.cpp)
target_compile_definitions(geoflow_bench PRIVATE
  GEOFLOW_THIRD_PARTY="${PROJECT_SOURCE_DIR}/third_party")
target_link_libraries(geoflow_bench PUBLIC geoflow_demo opencv_ximgproc)
geoflow_precompile(geoflow_bench <opencv2/imgproc.hpp>)

add_executable(geoflow-bench main.cpp)
target_link_libraries(geoflow-bench PRIVATE geoflow_bench Boost::program_options)

# None of the harness's own code is timed, and -O1 builds it sooner. One file is a real kernel.
foreach(target geoflow_demo geoflow-demo geoflow_bench geoflow-bench)
  target_compile_options(${target} PRIVATE -O1)
endforeach()
# Clang 14 warns that it cannot vectorise a maximum of floats.
set_source_files_properties(fill/kernel_regression.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-fopenmp-simd;$<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>"
  SKIP_PRECOMPILE_HEADERS ON)
if(GEOFLOW_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Under a sanitizer, GCC 12 warns falsely inside its own <regex>.
  set_source_files_properties(flow/flow_benchmark.cpp PROPERTIES
    COMPILE_OPTIONS -Wno-maybe-uninitialized)
endif()

# The programs that the harness runs. It finds them in its own folder.
add_executable(geoflow-bench-launch measure/launch_main.cpp)
target_include_directories(geoflow-bench-launch PRIVATE ${PROJECT_SOURCE_DIR}/src)

add_executable(geoflow-bench-call measure/call_main.cpp measure/opencv_calls.cpp)
target_link_libraries(geoflow-bench-call PRIVATE geoflow_bench opencv_optflow opencv_video)
target_compile_options(geoflow-bench-call PRIVATE -O1)

add_executable(geoflow-bench-floor measure/floor.cpp ${PROJECT_SOURCE_DIR}/src/app/flow_job.cpp)
target_compile_definitions(geoflow-bench-floor PRIVATE estimate=zero_flow)
target_link_libraries(geoflow-bench-floor PRIVATE epicflow_objects geoflow_compat)
geoflow_fast_start(geoflow-bench-floor)

add_dependencies(geoflow-bench commands geoflow-bench-call geoflow-bench-floor geoflow-bench-launch)

geoflow_join_sources(geoflow_scene)
geoflow_join_sources(geoflow_demo)
geoflow_join_sources(geoflow_bench fill/kernel_regression.cpp flow/flow_benchmark.cpp)
geoflow_join_sources(geoflow-bench-call)
add_subdirectory(micro)
add_subdirectory(train)
