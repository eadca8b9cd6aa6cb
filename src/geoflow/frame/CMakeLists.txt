target_sources(geoflow PRIVATE
  blur.cpp half_frame.cpp pyramid.cpp)
