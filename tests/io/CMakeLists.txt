# libpng and zlib are the oracles of the project's own PNG code.
find_package(PNG REQUIRED)

add_library(io_samples STATIC samples.cpp)
target_include_directories(io_samples PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(io_samples PUBLIC geoflow PRIVATE ZLIB::ZLIB)

# fuzz/run.sh links this with libFuzzer. It is compiled here so that it cannot fall behind.
add_library(fuzz_parser OBJECT fuzz/fuzz_parser.cpp)
target_link_libraries(fuzz_parser PRIVATE io_samples)

geoflow_test(io_test
  SOURCES arrays_test.cpp edges_test.cpp image_test.cpp levels_test.cpp matches_test.cpp mutation_test.cpp
          output_file_test.cpp parsers.cpp png_test.cpp
  LIBRARIES geoflow_lists io_samples JPEG::JPEG PNG::PNG)
