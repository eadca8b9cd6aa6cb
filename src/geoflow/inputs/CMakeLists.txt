target_sources(geoflow PRIVATE edge_check.cpp edges.cpp flow_file.cpp frames.cpp levels.cpp maps.cpp
                               match_file.cpp matches.cpp sparse.cpp)
