find_package(GTest REQUIRED)
include(GoogleTest)

set(GEOFLOW_TEST_DATA "${PROJECT_SOURCE_DIR}/../shared/data" CACHE PATH
    "Real pairs with ground truth; the tests that need them skip where the folder is absent")

add_custom_target(threads_tests)

# geoflow_test(NAME SOURCES file... [LIBRARIES target...] [LABEL label])
# One executable a folder. Tests labelled "threads" also run under ThreadSanitizer.
function(geoflow_test name)
  cmake_parse_arguments(ARG "" "LABEL" "SOURCES;LIBRARIES" ${ARGN})
  if(NOT ARG_LABEL)
    set(ARG_LABEL ${name})
  endif()
  add_executable(${name} ${ARG_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE GEOFLOW_TEST_DATA="${GEOFLOW_TEST_DATA}")
  target_compile_options(${name} PRIVATE -O1)
  target_link_libraries(${name} PRIVATE geoflow GTest::gtest_main ${ARG_LIBRARIES})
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
