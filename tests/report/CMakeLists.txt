geoflow_test(report_test SOURCES flow_report_test.cpp map_picture_test.cpp)
