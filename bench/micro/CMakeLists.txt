find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(geoflow-micro ${sources})
target_include_directories(geoflow-micro SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
target_link_libraries(geoflow-micro PRIVATE geoflow_bench benchmark::benchmark_main)
geoflow_join_sources(geoflow-micro)
