geoflow_test(frame_test SOURCES descriptors_test.cpp half_frame_test.cpp prepared_frame_test.cpp
             shrink_test.cpp LABEL threads)
