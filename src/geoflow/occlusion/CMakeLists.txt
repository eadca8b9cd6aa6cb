target_sources(geoflow PRIVATE
  occlusions.cpp warp_image.cpp)
