target_sources(geoflow PRIVATE
  flow_error.cpp flow_picture.cpp map_picture.cpp match_picture.cpp match_table.cpp)
