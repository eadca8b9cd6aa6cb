geoflow_test(pipeline_test SOURCES cut_test.cpp effort_test.cpp enlarge_test.cpp footage_test.cpp
             fork_test.cpp given_matches_test.cpp input_test.cpp large_image_test.cpp paper_test.cpp
             real_pairs_test.cpp robust_test.cpp two_frames_test.cpp)
geoflow_test(pipeline_threads_test SOURCES estimator_test.cpp threads_test.cpp LABEL threads)
