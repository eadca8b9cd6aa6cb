add_executable(geoflow_cli batch.cpp batch_list.cpp command.cpp compare.cpp fill.cpp flow.cpp
                           main.cpp view.cpp)
set_target_properties(geoflow_cli PROPERTIES OUTPUT_NAME geoflow)
target_link_libraries(geoflow_cli PRIVATE geoflow geoflow_compat Threads::Threads)
geoflow_precompile(geoflow_cli <opencv2/core.hpp>)
geoflow_command(geoflow_cli)
