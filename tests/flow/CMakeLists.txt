geoflow_test(flow_test SOURCES input_test.cpp large_image_test.cpp paper_test.cpp real_pairs_test.cpp robust_test.cpp)
geoflow_test(flow_threads_test SOURCES threads_test.cpp LABEL threads)
