geoflow_test(job_test SOURCES flow_job_test.cpp video_job_test.cpp LIBRARIES io_samples LABEL threads)
