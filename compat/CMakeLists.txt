add_library(geoflow_compat STATIC arguments.cpp huge_heap.cpp program.cpp)
target_include_directories(geoflow_compat PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(geoflow_compat PUBLIC geoflow_app PRIVATE Boost::program_options)
geoflow_join_sources(geoflow_compat huge_heap.cpp)
# GCC 14 warns falsely where it copies a std::variant that may hold a std::function.
target_compile_options(geoflow_compat PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

# What deepmatching and deepflow2 share with the Python module.
add_library(geoflow_deep STATIC words.cpp deepflow/arguments.cpp deepmatching/arguments.cpp
                                deepmatching/rows.cpp)
target_include_directories(geoflow_deep PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(geoflow_deep PUBLIC geoflow_app)
geoflow_join_sources(geoflow_deep)

geoflow_drop_in(epicflow SOURCES main.cpp LIBRARIES geoflow_compat geoflow_app)
geoflow_drop_in(deepmatching SOURCES deepmatching/main.cpp
                LIBRARIES geoflow_compat geoflow_deep geoflow_app)
geoflow_drop_in(deepflow2 SOURCES deepflow/main.cpp
                LIBRARIES geoflow_compat geoflow_deep geoflow_app)
