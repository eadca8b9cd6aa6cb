# Loading shared libraries takes longer than decoding both frames: opencv_core alone brings
# LAPACK, TBB and OpenGL with it. So where the archives exist and link, a program takes from them
# only the code that it calls. Otherwise, and under sanitizers, it keeps the shared libraries.
include(CheckCXXSourceCompiles)
option(GEOFLOW_FAST_START "Link epicflow's dependencies statically where that is possible" ON)

# geoflow_fast_start(TARGET) must follow the target's own target_link_libraries().
function(geoflow_fast_start target)
  if(NOT GEOFLOW_FAST_START OR GEOFLOW_SANITIZE)
    return()
  endif()
  set(archives)
  foreach(library opencv_core Boost::program_options ${GEOFLOW_CODEC_LIBRARIES})
    if(TARGET ${library})
      get_target_property(library ${library} LOCATION)
    endif()
    string(REGEX REPLACE "\\.so[.0-9]*$" ".a" archive ${library})
    if(EXISTS ${archive})
      list(APPEND archives ${archive})
    endif()
  endforeach()

  # cv::Mat's code refers to OpenGL buffers and to shutting down TBB. We start neither.
  set(flags -static-libstdc++ -static-libgcc -Wl,--gc-sections,--as-needed
            -Wl,--defsym=glXGetProcAddressARB=abort
            -Wl,--defsym=_ZN3tbb6detail2r19terminateERNS0_2d115task_arena_baseE=abort)
  set(CMAKE_REQUIRED_LIBRARIES ${flags} ${archives} opencv_core Threads::Threads)
  check_cxx_source_compiles("
    #include <opencv2/core/mat.hpp>
    int main() { return cv::Mat(2, 2, CV_8U).clone().empty(); }" GEOFLOW_ARCHIVES_LINK)
  if(GEOFLOW_ARCHIVES_LINK)
    # The archives come before the shared libraries, which --as-needed then drops.
    target_link_libraries(${target} PRIVATE geoflow ${archives})
    target_link_options(${target} PRIVATE ${flags})
  endif()
endfunction()
