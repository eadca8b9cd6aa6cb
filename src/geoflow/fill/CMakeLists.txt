target_sources(geoflow PRIVATE
  colours.cpp fill.cpp sample_rows.cpp slanted.cpp slopes.cpp
  vote/cell_grid.cpp vote/count.cpp vote/denoise.cpp vote/geodesic_vote.cpp vote/neighbours.cpp
  vote/patches.cpp vote/planes.cpp vote/polish.cpp vote/survey.cpp vote/vote.cpp)
