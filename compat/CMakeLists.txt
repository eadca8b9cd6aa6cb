add_library(geoflow_compat STATIC arguments.cpp)
target_include_directories(geoflow_compat PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(geoflow_compat PUBLIC geoflow PRIVATE Boost::program_options)

geoflow_drop_in(epicflow SOURCES huge_heap.cpp main.cpp LIBRARIES geoflow_compat)
