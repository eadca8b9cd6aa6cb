geoflow_test(match_test SOURCES components_test.cpp motion_prior_test.cpp search_test.cpp
             LABEL threads)
