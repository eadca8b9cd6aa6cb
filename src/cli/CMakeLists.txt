# The reader of batch lists, which the mutation test drives too.
add_library(geoflow_lists STATIC batch_list.cpp list_cells.cpp)
target_link_libraries(geoflow_lists PUBLIC geoflow_compat)
geoflow_join_sources(geoflow_lists)

add_executable(geoflow_cli batch.cpp command.cpp compare.cpp convert.cpp fill.cpp
                           flow.cpp flow_options.cpp main.cpp match.cpp video.cpp view.cpp warp.cpp)
set_target_properties(geoflow_cli PROPERTIES OUTPUT_NAME geoflow)
# It names every library of ours, so that they precede the archives of the codecs.
target_link_libraries(geoflow_cli PRIVATE geoflow_lists geoflow_compat geoflow_app Threads::Threads)
# It only reads options and calls the library, and -O1 builds it sooner.
target_compile_options(geoflow_cli PRIVATE -O1)
geoflow_join_sources(geoflow_cli)
geoflow_command(geoflow_cli)
if(TARGET geoflow_video)
  add_dependencies(geoflow_cli geoflow_video)
endif()
