geoflow_test(interpolate_test SOURCES candidates_test.cpp features_test.cpp fit_test.cpp
             layers_test.cpp metric_test.cpp samples_test.cpp upsample_test.cpp LABEL threads)
