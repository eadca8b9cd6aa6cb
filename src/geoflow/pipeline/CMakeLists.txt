target_sources(geoflow PRIVATE
  contradiction.cpp estimate.cpp estimator.cpp gaps.cpp holes.cpp own_matches.cpp two_frames.cpp unknown.cpp workspace.cpp)
