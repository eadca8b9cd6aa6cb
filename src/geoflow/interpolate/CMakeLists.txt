target_sources(geoflow PRIVATE paper.cpp weighted_mean.cpp)
