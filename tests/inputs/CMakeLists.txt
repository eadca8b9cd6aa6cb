geoflow_test(inputs_test SOURCES edges_test.cpp image_test.cpp intensity_test.cpp matches_test.cpp
             LIBRARIES test_samples JPEG::JPEG)
