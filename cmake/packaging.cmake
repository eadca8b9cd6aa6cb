# What `cmake --install` and `cpack` deliver. The wheel's files are listed in src/python.
include(CMakePackageConfigHelpers)
set(generated ${PROJECT_BINARY_DIR}/packaging)

# Commands
get_property(commands GLOBAL PROPERTY GEOFLOW_COMMANDS)
get_property(drop_ins GLOBAL PROPERTY GEOFLOW_DROP_INS)
install(TARGETS ${commands})
install(FILES LICENSE TYPE DOC RENAME copyright)
# The notices of what is linked statically, as the distribution ships them.
foreach(package libopencv-core-dev libhwy-dev libdeflate-dev libjpeg*turbo*-dev libboost1*-dev
                libc6-dev libstdc++6)
  file(GLOB notices /usr/share/doc/${package}/copyright)
  foreach(notice ${notices})
    cmake_path(GET notice PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    file(REAL_PATH ${notice} notice)
    install(FILES ${notice} TYPE DOC RENAME copyright.${name})
  endforeach()
endforeach()

foreach(target ${commands})
  string(REPLACE _cli "" program ${target})
  set(page ${generated}/${program}.1)
  set(template ${PROJECT_SOURCE_DIR}/docs/man/${program}.1.in)
  set(script ${CMAKE_CURRENT_LIST_DIR}/man_page.cmake)
  add_custom_command(OUTPUT ${page}.gz DEPENDS ${target} ${template} ${script} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${target}> -DPAGE=${page}
                             -DTEMPLATE=${template} -DVERSION=${PROJECT_VERSION} -P ${script})
  list(APPEND man_pages ${page}.gz)
endforeach()
add_custom_target(man_pages ALL DEPENDS ${man_pages})
install(FILES ${man_pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

foreach(name ${drop_ins})
  install(FILES $<TARGET_FILE_DIR:${name}>/${name}-static TYPE BIN)
  install(FILES ${generated}/${name}.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1
          RENAME ${name}-static.1.gz)
endforeach()

# The library
set(libraries geoflow)
set(headers error.h estimator.h fill.h flow.h io.h options.h)
if(TARGET geoflow_opencv)
  list(APPEND libraries geoflow_opencv)
  list(APPEND headers opencv.h)
endif()
list(TRANSFORM headers PREPEND src/geoflow/)
install(TARGETS ${libraries} EXPORT geoflow)
install(FILES ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/geoflow)

# find_package(geoflow)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/geoflow)
install(EXPORT geoflow NAMESPACE geoflow:: DESTINATION ${config_folder} FILE geoflow-targets.cmake)
write_basic_package_version_file(${generated}/geoflow-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES cmake/geoflow-config.cmake ${generated}/geoflow-config-version.cmake
        DESTINATION ${config_folder})

# pkg-config. Its paths are relative to the file, so that the prefix can be chosen at install time.
set(pc_folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH pc_to_headers ${pc_folder} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN OpenCV_INCLUDE_DIRS " -isystem" pc_opencv_headers)
get_target_property(opencv_library opencv_core LOCATION)
get_filename_component(pc_opencv_folder ${opencv_library} DIRECTORY)
list(JOIN GEOFLOW_CODEC_LIBRARIES " " pc_codecs)
string(REGEX REPLACE "([^ ]*)/lib([^ /.]+)[^ /]*" "-L\\1 -l\\2" pc_codecs "${pc_codecs}")
foreach(library ${libraries})
  string(REPLACE _ - name ${library})
  configure_file(cmake/${name}.pc.in ${generated}/${name}.pc @ONLY)
  install(FILES ${generated}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

# The .deb. Only those who compile against the library need the suggested packages.
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The geoflow developers" CACHE STRING "The .deb's Maintainer field")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libdeflate-dev, libjpeg-dev, libopencv-dev")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "\
Turns sparse matches into dense optical flow, and fills in sparse depth or colour.
Holds the geoflow command, a drop-in epicflow, and the static C++ library.")
include(CPack)
