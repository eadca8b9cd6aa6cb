add_library(geoflow_compat STATIC arguments.cpp)
target_include_directories(geoflow_compat PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(geoflow_compat PUBLIC geoflow PRIVATE Boost::program_options)
# GCC 14 warns falsely where it copies a std::variant that may hold a std::function.
target_compile_options(geoflow_compat PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

geoflow_drop_in(epicflow SOURCES huge_heap.cpp main.cpp LIBRARIES geoflow_compat)
