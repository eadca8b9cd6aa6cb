target_sources(geoflow PRIVATE
  checked_estimate.cpp contradiction.cpp estimate.cpp gaps.cpp holes.cpp own_matches.cpp)
