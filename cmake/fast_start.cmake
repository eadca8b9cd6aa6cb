# Loading shared libraries takes longer than decoding both frames: opencv_core alone brings BLAS,
# TBB and OpenGL with it, and OpenBLAS hangs under a tight limit on virtual memory. So where the
# archives exist and link, a program takes from them only the code that it calls. Otherwise, and
# under sanitizers, it keeps the shared libraries.
#
# A link error that names TBB or LAPACK means that a program calls one of OpenCV's parallel or
# algebraic functions, which would bring those libraries back.
include(CheckCXXSourceCompiles)
option(GEOFLOW_FAST_START "Link the commands' dependencies statically where that is possible" ON)

set(GEOFLOW_ARCHIVES)
foreach(library opencv_core Boost::program_options ${GEOFLOW_CODEC_LIBRARIES})
  if(TARGET ${library})
    get_target_property(library ${library} LOCATION)
  endif()
  string(REGEX REPLACE "\\.so[.0-9]*$" ".a" archive ${library})
  if(EXISTS ${archive})
    set(library ${archive})
  endif()
  list(APPEND GEOFLOW_ARCHIVES ${library})
endforeach()

# cv::Mat's code refers to OpenGL buffers and to shutting down TBB. We start neither.
set(GEOFLOW_ARCHIVE_FLAGS -static-libstdc++ -static-libgcc -Wl,--gc-sections,--as-needed
    -Wl,--defsym=glXGetProcAddressARB=abort
    -Wl,--defsym=_ZN3tbb6detail2r19terminateERNS0_2d115task_arena_baseE=abort)

function(geoflow_check_link result)
  set(CMAKE_REQUIRED_LIBRARIES ${GEOFLOW_ARCHIVE_FLAGS} ${GEOFLOW_ARCHIVES} ${ARGN} Threads::Threads)
  set(CMAKE_REQUIRED_INCLUDES ${OpenCV_INCLUDE_DIRS})
  check_cxx_source_compiles("
    #include <opencv2/core/mat.hpp>
    int main() { return cv::Mat(2, 2, CV_8U).clone().empty(); }" ${result})
endfunction()

if(GEOFLOW_FAST_START AND NOT GEOFLOW_SANITIZE)
  geoflow_check_link(GEOFLOW_ARCHIVES_LINK opencv_core)
  geoflow_check_link(GEOFLOW_STATIC_LINKS -static)
else()
  set(GEOFLOW_ARCHIVES_LINK OFF)
  set(GEOFLOW_STATIC_LINKS OFF)
endif()

# geoflow_fast_start(TARGET) must follow the target's own target_link_libraries().
function(geoflow_fast_start target)
  if(GEOFLOW_ARCHIVES_LINK)
    # The archives come before the shared libraries, which --as-needed then drops.
    target_link_libraries(${target} PRIVATE geoflow ${GEOFLOW_ARCHIVES})
    target_link_options(${target} PRIVATE ${GEOFLOW_ARCHIVE_FLAGS})
  endif()
endfunction()
