geoflow_test(interpolate_test SOURCES fit_test.cpp guide_test.cpp samples_test.cpp track_test.cpp
             vote_network_test.cpp vote_test.cpp LABEL threads)
target_include_directories(interpolate_test SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
