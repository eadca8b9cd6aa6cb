target_sources(geoflow PRIVATE linearise.cpp luminance.cpp relax.cpp smoothness.cpp variational.cpp warp.cpp)
