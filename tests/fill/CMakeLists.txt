geoflow_test(fill_test SOURCES colours_test.cpp fill_test.cpp LABEL threads)
