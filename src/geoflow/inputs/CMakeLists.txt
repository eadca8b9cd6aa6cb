target_sources(geoflow PRIVATE
  edge_check.cpp edges.cpp flow_file.cpp frames.cpp intensity.cpp map_size.cpp maps.cpp match_file.cpp
  matches.cpp missing.cpp sample_check.cpp sparse.cpp text_maps.cpp)
