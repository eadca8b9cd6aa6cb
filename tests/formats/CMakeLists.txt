# libpng and zlib are the oracles of the project's own PNG code.
find_package(PNG REQUIRED)

# fuzz/run.sh links this with libFuzzer. It is compiled here so that it cannot fall behind.
add_library(fuzz_parser OBJECT fuzz/fuzz_parser.cpp)
target_link_libraries(fuzz_parser PRIVATE test_samples)

geoflow_test(formats_test
  SOURCES arrays_test.cpp mutation_test.cpp output_file_test.cpp parsers.cpp png_test.cpp
  LIBRARIES geoflow_lists test_samples JPEG::JPEG PNG::PNG)
