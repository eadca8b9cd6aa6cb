geoflow_test(filter_test SOURCES affinities_test.cpp geodesic_filter_test.cpp LABEL threads)
