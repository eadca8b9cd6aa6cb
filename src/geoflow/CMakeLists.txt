add_library(geoflow STATIC flow.cpp options.cpp)
add_library(geoflow::geoflow ALIAS geoflow)
target_compile_features(geoflow PUBLIC cxx_std_20)
target_include_directories(geoflow PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>
                                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(geoflow SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
target_compile_definitions(geoflow PRIVATE GEOFLOW_VERSION="${PROJECT_VERSION}")
target_compile_options(geoflow PRIVATE -fno-math-errno -ffunction-sections -fdata-sections)
target_link_libraries(geoflow PUBLIC opencv_core PRIVATE Threads::Threads)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  set(intrinsics <immintrin.h>)
endif()
geoflow_precompile(geoflow <opencv2/core/mat.hpp> ${intrinsics})

foreach(folder core formats inputs frame filter match interpolate refine occlusion pipeline fill
               report opencv)
  add_subdirectory(${folder})
endforeach()
geoflow_join_sources(geoflow)
