# Defines geoflow::geoflow and, if it was built, geoflow::opencv.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
# Searching again would reset the caller's OpenCV_LIBS to our one component.
if(NOT TARGET opencv_core)
  find_dependency(OpenCV 4 COMPONENTS core)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/geoflow-targets.cmake)
