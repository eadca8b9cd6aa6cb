target_sources(geoflow PRIVATE colours.cpp fill.cpp samples.cpp slanted.cpp slopes.cpp)
add_subdirectory(../opencv opencv)
