target_sources(geoflow PRIVATE flow_job.cpp progress.cpp)
