# Reading the same system headers again is a third of a build. A compiler cache saves more, and
# works best without precompiled headers.
if(CMAKE_CXX_COMPILER_LAUNCHER AND NOT DEFINED CMAKE_DISABLE_PRECOMPILE_HEADERS)
  set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()

# geoflow_precompile(TARGET header...) precompiles those headers and the common standard ones.
function(geoflow_precompile target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <atomic> <charconv> <chrono> <cmath> <condition_variable> <filesystem>
    <fstream> <functional> <map> <memory> <mutex> <optional> <span> <sstream> <string> <thread>
    <vector> ${ARGN})
endfunction()
