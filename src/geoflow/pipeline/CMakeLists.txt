target_sources(geoflow PRIVATE
  confidence.cpp contradiction.cpp cut.cpp enlarge.cpp estimate.cpp estimator.cpp gaps.cpp
  holes.cpp own_matches.cpp resolution.cpp stages.cpp two_frames.cpp unknown.cpp workspace.cpp)
