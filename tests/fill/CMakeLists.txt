geoflow_test(fill_test SOURCES colours_test.cpp fill_test.cpp sensor_test.cpp
  plane_median_test.cpp LABEL threads)
