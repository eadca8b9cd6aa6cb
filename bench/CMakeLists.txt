find_package(OpenCV 4 REQUIRED COMPONENTS core imgproc imgcodecs video ximgproc)

add_library(geoflow_scene STATIC scene/gradient.cpp scene/layer.cpp scene/scene.cpp
                                 scene/scene_matches.cpp)
target_include_directories(geoflow_scene PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(geoflow_scene PUBLIC geoflow opencv_imgproc)
