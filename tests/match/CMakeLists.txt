geoflow_test(match_test SOURCES features_test.cpp search_test.cpp LABEL threads)
