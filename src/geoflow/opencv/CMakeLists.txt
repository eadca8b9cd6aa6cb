# The interfaces are all inline, so the adapters need their modules' headers but not the libraries.
if(NOT TARGET opencv_video)
  message(STATUS "No OpenCV video module: leaving out geoflow::opencv")
  return()
endif()

add_library(geoflow_opencv STATIC dense_flow.cpp)
add_library(geoflow::opencv ALIAS geoflow_opencv)
set_target_properties(geoflow_opencv PROPERTIES EXPORT_NAME opencv)
target_link_libraries(geoflow_opencv PUBLIC geoflow)
if(TARGET opencv_ximgproc)
  target_sources(geoflow_opencv PRIVATE interpolator.cpp)
endif()
