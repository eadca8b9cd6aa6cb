target_sources(geoflow PRIVATE colours.cpp fill.cpp sample_rows.cpp slanted.cpp slopes.cpp)
