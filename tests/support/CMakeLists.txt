# Files in every format, written without the library's own encoders.
find_package(ZLIB REQUIRED)
add_library(test_samples STATIC samples.cpp)
target_include_directories(test_samples PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(test_samples PUBLIC geoflow PRIVATE ZLIB::ZLIB)
