geoflow_test(interpolate_test SOURCES fit_test.cpp guide_test.cpp samples_test.cpp track_test.cpp
             vote_test.cpp LABEL threads)
