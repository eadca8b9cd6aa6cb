target_sources(geoflow PRIVATE
  blur.cpp descriptors.cpp detail.cpp exposure.cpp half_frame.cpp luminance.cpp prepared_frame.cpp
  pyramid.cpp shrink.cpp)
