geoflow_test(occlusion_test SOURCES occlusions_test.cpp warp_test.cpp)
