target_sources(geoflow_bench PRIVATE depth_benchmark.cpp peers.cpp street.cpp tasks.cpp)
