target_sources(geoflow PRIVATE flow_error.cpp flow_picture.cpp map_picture.cpp occlusions.cpp)
