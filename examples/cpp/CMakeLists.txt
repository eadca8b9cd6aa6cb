cmake_minimum_required(VERSION 3.22)
project(geoflow_examples CXX)

find_package(geoflow 1.1 REQUIRED)

add_executable(dense_flow dense_flow.cpp)
target_link_libraries(dense_flow PRIVATE geoflow::geoflow)

add_executable(video_flow video_flow.cpp)
target_link_libraries(video_flow PRIVATE geoflow::geoflow)

add_executable(from_dis from_dis.cpp)
target_link_libraries(from_dis PRIVATE geoflow::opencv)

add_executable(from_opencv from_opencv.cpp)
target_link_libraries(from_opencv PRIVATE geoflow::opencv)
