target_sources(geoflow PRIVATE
  components.cpp consistency.cpp matcher.cpp motion_prior.cpp rotation_scale.cpp search.cpp
  thin.cpp)
