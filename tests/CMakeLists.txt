find_package(GTest REQUIRED)
include(GoogleTest)

set(GEOFLOW_TEST_DATA "${PROJECT_SOURCE_DIR}/../shared/data" CACHE PATH
    "Real pairs with ground truth; the tests that need them skip where the folder is absent")

add_custom_target(threads_tests)

# How every test is compiled. None is timed, and -O1 builds it sooner.
add_library(test_settings INTERFACE)
target_include_directories(test_settings INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_definitions(test_settings INTERFACE GEOFLOW_TEST_DATA="${GEOFLOW_TEST_DATA}")
target_compile_options(test_settings INTERFACE -O1)
target_link_libraries(test_settings INTERFACE geoflow GTest::gtest)

# All tests share this program's precompiled headers.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_executable(test_headers ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
set_target_properties(test_headers PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(test_headers PRIVATE test_settings GTest::gtest_main)
geoflow_precompile(test_headers <gtest/gtest.h> <opencv2/core.hpp>)

# geoflow_test(NAME SOURCES file... [LIBRARIES target...] [LABEL label])
# One executable a folder. Tests labelled "threads" also run under ThreadSanitizer.
function(geoflow_test name)
  cmake_parse_arguments(ARG "" "LABEL" "SOURCES;LIBRARIES" ${ARGN})
  if(NOT ARG_LABEL)
    set(ARG_LABEL ${name})
  endif()
  add_executable(${name} ${ARG_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_link_libraries(${name} PRIVATE test_settings GTest::gtest_main ${ARG_LIBRARIES})
  geoflow_join_sources(${name})
  target_precompile_headers(${name} REUSE_FROM test_headers)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES LABELS ${ARG_LABEL})
  if(ARG_LABEL STREQUAL "threads")
    add_dependencies(threads_tests ${name})
  endif()
endfunction()

file(GLOB folders CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*/CMakeLists.txt)
foreach(list_file ${folders})
  get_filename_component(folder ${list_file} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
