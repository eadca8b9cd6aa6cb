target_sources(geoflow PRIVATE colours.cpp fill.cpp map_size.cpp sample_rows.cpp slanted.cpp slopes.cpp)
