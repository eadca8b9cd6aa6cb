target_sources(geoflow PRIVATE
  linearise.cpp relax.cpp slopes.cpp smoothness.cpp variational.cpp warp.cpp)
