# The interface is all inline, so the adapter needs ximgproc's header but not its library.
if(NOT TARGET opencv_ximgproc)
  message(STATUS "No OpenCV ximgproc: leaving out geoflow::opencv")
  return()
endif()

add_library(geoflow_opencv STATIC interpolator.cpp)
add_library(geoflow::opencv ALIAS geoflow_opencv)
set_target_properties(geoflow_opencv PROPERTIES EXPORT_NAME opencv)
target_link_libraries(geoflow_opencv PUBLIC geoflow)
