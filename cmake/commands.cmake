# The programs that users run. packaging.cmake installs each with its page from docs/man.
include(${CMAKE_CURRENT_LIST_DIR}/fast_start.cmake)

add_custom_target(commands)

# geoflow_command(TARGET) must follow the target's own target_link_libraries().
function(geoflow_command target)
  geoflow_fast_start(${target})
  add_dependencies(commands ${target})
  set_property(GLOBAL APPEND PROPERTY GEOFLOW_COMMANDS ${target})
endfunction()

# geoflow_helper(TARGET): a program named geoflow-*, which the commands start on demand. It is
# installed beside them, has no man page, and may load any library.
function(geoflow_helper target)
  add_dependencies(commands ${target})
  install(TARGETS ${target})
endfunction()

if(NOT GEOFLOW_STATIC_LINKS)
  message(STATUS "No static link: each -static program is only a second name for the usual one")
endif()

# geoflow_drop_in(NAME SOURCES file... LIBRARIES target...)
# Makes the command NAME and, of the same objects, NAME-static, which loads no library at all.
# LIBRARIES names every static library of ours that it needs, apart from geoflow.
function(geoflow_drop_in name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_library(${name}_objects OBJECT ${ARG_SOURCES})
  geoflow_join_sources(${name}_objects)
  target_link_libraries(${name}_objects PUBLIC ${ARG_LIBRARIES} geoflow)

  add_executable(${name})
  target_link_libraries(${name} PRIVATE ${name}_objects ${ARG_LIBRARIES})
  geoflow_command(${name})
  set_property(GLOBAL APPEND PROPERTY GEOFLOW_DROP_INS ${name})

  if(NOT GEOFLOW_STATIC_LINKS)
    add_custom_command(TARGET ${name} POST_BUILD
      COMMAND ${CMAKE_COMMAND} -E create_symlink ${name} $<TARGET_FILE_DIR:${name}>/${name}-static)
    return()
  endif()
  # Our libraries are given as files, since as targets they would add their shared dependencies.
  set(libraries ${ARG_LIBRARIES} geoflow)
  list(TRANSFORM libraries REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE files)
  add_executable(${name}-static $<TARGET_OBJECTS:${name}_objects>
                                ${PROJECT_SOURCE_DIR}/compat/no_dlopen.cpp)
  target_link_libraries(${name}-static PRIVATE ${files} ${GEOFLOW_ARCHIVES} Threads::Threads)
  target_link_options(${name}-static PRIVATE -static -Wl,--wrap=dlopen ${GEOFLOW_ARCHIVE_FLAGS})
  add_dependencies(${name}-static ${libraries})
  add_dependencies(${name} ${name}-static)
endfunction()
