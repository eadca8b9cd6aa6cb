if(NOT GEOFLOW_BUILD_BENCH)
  return()
endif()

geoflow_test(scene_test SOURCES scene_test.cpp LIBRARIES geoflow_scene)
