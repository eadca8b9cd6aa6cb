# The programs that users run. packaging.cmake installs each with its page from docs/man.
include(${CMAKE_CURRENT_LIST_DIR}/fast_start.cmake)

add_custom_target(commands)

function(geoflow_list_command target)
  add_dependencies(commands ${target})
  set_property(GLOBAL APPEND PROPERTY GEOFLOW_COMMANDS ${target})
endfunction()

# geoflow_command(TARGET) must follow the target's own target_link_libraries().
function(geoflow_command target)
  geoflow_fast_start(${target})
  geoflow_list_command(${target})
endfunction()

# geoflow_helper(TARGET): a program named geoflow-*, which the commands start on demand. It is
# installed beside them, has no man page, and may load any library.
function(geoflow_helper target)
  add_dependencies(commands ${target})
  install(TARGETS ${target})
endfunction()

if(NOT GEOFLOW_STATIC_LINKS)
  message(STATUS "No static link: the drop-ins need shared libraries, also under their -static names")
endif()

# geoflow_drop_in(NAME SOURCES file... LIBRARIES target...)
# Makes the command NAME, with the second name NAME-static. It loads no library at all, which saves
# half a millisecond. LIBRARIES names every static library of ours that it needs, apart from geoflow.
function(geoflow_drop_in name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  # The objects take the libraries' compile options, without linking them.
  add_library(${name}_objects OBJECT ${ARG_SOURCES})
  geoflow_join_sources(${name}_objects)
  set(libraries ${ARG_LIBRARIES} geoflow)
  target_link_libraries(${name}_objects PUBLIC ${libraries})

  add_executable(${name} $<TARGET_OBJECTS:${name}_objects>)
  if(GEOFLOW_STATIC_LINKS)
    # Our libraries are given as files, since as targets they would add their shared dependencies.
    list(TRANSFORM libraries REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE files)
    target_sources(${name} PRIVATE ${PROJECT_SOURCE_DIR}/compat/no_dlopen.cpp)
    target_link_libraries(${name} PRIVATE ${files} ${GEOFLOW_ARCHIVES} Threads::Threads)
    target_link_options(${name} PRIVATE -static -Wl,--wrap=dlopen ${GEOFLOW_ARCHIVE_FLAGS})
    add_dependencies(${name} ${libraries})
  else()
    target_link_libraries(${name} PRIVATE ${libraries})
    geoflow_fast_start(${name})
  endif()
  add_custom_command(TARGET ${name} POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E create_symlink ${name} $<TARGET_FILE_DIR:${name}>/${name}-static)
  geoflow_list_command(${name})
  set_property(GLOBAL APPEND PROPERTY GEOFLOW_DROP_INS ${name})
endfunction()
