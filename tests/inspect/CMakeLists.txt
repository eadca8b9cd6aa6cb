geoflow_test(inspect_test SOURCES inspect_test.cpp occlusions_test.cpp)
