if(TARGET geoflow_opencv)
  geoflow_test(opencv_test SOURCES interpolator_test.cpp LIBRARIES geoflow_opencv)
endif()
