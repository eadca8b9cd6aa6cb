# geoflow-tune compiles the methods again, for this processor alone, with their constants as
# variables. Those objects come before the library's own in the link.
set(methods ${PROJECT_SOURCE_DIR}/src/geoflow)
set(folders ${methods}/estimate ${methods}/interpolate ${methods}/match ${methods}/refine)
list(TRANSFORM folders APPEND /*.cpp OUTPUT_VARIABLE patterns)
file(GLOB method_sources CONFIGURE_DEPENDS ${patterns})

# One ADD(name) for each constant that is marked GEOFLOW_TUNED.
set(listing "")
foreach(folder ${folders})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/tuning.h)
  file(READ ${folder}/tuning.h header)
  string(REGEX MATCHALL "\nGEOFLOW_TUNED [A-Za-z]+ k[A-Za-z0-9]+" marked "${header}")
  list(TRANSFORM marked REPLACE ".* (.+)" "ADD(\\1)\n")
  string(APPEND listing ${marked})
endforeach()
file(CONFIGURE OUTPUT tuned_constants.inc CONTENT "${listing}")

add_executable(geoflow-tune EXCLUDE_FROM_ALL
  collage.cpp constants.cpp lessons.cpp main.cpp network.cpp scores.cpp search.cpp train.cpp
  trials.cpp ../data/reference.cpp ${method_sources})
target_compile_definitions(geoflow-tune PRIVATE GEOFLOW_TUNABLE GEOFLOW_NATIVE)
target_compile_options(geoflow-tune PRIVATE -march=native -fno-math-errno -fopenmp-simd)
target_include_directories(geoflow-tune PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(geoflow-tune SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
target_link_libraries(geoflow-tune PRIVATE geoflow_demo Boost::program_options)
geoflow_join_sources(geoflow-tune)
geoflow_precompile(geoflow-tune <opencv2/core.hpp>)
