target_sources(geoflow PRIVATE fill_job.cpp flow_job.cpp held_warnings.cpp map_output.cpp
                               progress.cpp)
