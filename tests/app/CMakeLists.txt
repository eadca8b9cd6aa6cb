geoflow_test(app_test SOURCES flow_job_test.cpp video_job_test.cpp
             LIBRARIES geoflow_app test_samples LABEL threads)
