# What train.py loads.
add_library(geoflow-train MODULE bridge.cpp fit_gradient.cpp)
target_include_directories(geoflow-train PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(geoflow-train PRIVATE geoflow)
set_target_properties(geoflow-train PROPERTIES PREFIX "")
