geoflow_test(match_test SOURCES motion_prior_test.cpp search_test.cpp LABEL threads)
