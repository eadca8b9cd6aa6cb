target_sources(geoflow PRIVATE
  consistency.cpp inconsistent_seeds.cpp matcher.cpp motion_prior.cpp rotation_scale.cpp search.cpp
  thin.cpp)
