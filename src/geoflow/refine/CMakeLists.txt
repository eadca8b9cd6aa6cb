target_sources(geoflow PRIVATE linearise.cpp luminance.cpp relax.cpp slopes.cpp smoothness.cpp variational.cpp warp.cpp)
