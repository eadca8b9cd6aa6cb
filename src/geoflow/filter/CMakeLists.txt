target_sources(geoflow PRIVATE
  affinities.cpp geodesic_filter.cpp scan_row.cpp weighted_mean.cpp)
