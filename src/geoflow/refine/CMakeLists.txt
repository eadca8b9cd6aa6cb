target_sources(geoflow PRIVATE calibration.cpp
  linearise.cpp relax.cpp slopes.cpp smoothness.cpp variational.cpp warp.cpp)
