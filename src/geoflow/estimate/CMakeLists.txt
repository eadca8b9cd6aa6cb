target_sources(geoflow PRIVATE estimate.cpp own_matches.cpp)
