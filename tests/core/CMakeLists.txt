geoflow_test(core_test SOURCES cpu_count_test.cpp memory_test.cpp thread_pool_test.cpp LABEL threads)
