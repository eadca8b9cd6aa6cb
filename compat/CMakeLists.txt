find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
include(fast_start.cmake)

add_library(geoflow_compat STATIC arguments.cpp)
target_include_directories(geoflow_compat PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(geoflow_compat PUBLIC geoflow PRIVATE Boost::program_options)

add_executable(epicflow huge_heap.cpp main.cpp)
target_link_libraries(epicflow PRIVATE geoflow_compat)
geoflow_fast_start(epicflow)
add_custom_command(TARGET epicflow POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E create_symlink epicflow $<TARGET_FILE_DIR:epicflow>/epicflow-static)
