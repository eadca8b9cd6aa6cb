geoflow_test(frame_test SOURCES descriptors_test.cpp LABEL threads)
