target_sources(geoflow PRIVATE contradiction.cpp estimate.cpp gaps.cpp holes.cpp own_matches.cpp)
