geoflow_test(refine_test SOURCES variational_test.cpp LABEL threads)
