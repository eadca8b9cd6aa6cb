target_sources(geoflow PRIVATE
  colours.cpp fill.cpp plane_median/cell_grid.cpp plane_median/denoise.cpp
  plane_median/geodesic_mean.cpp plane_median/neighbours.cpp plane_median/patches.cpp
  plane_median/plane_median.cpp plane_median/planes.cpp plane_median/polish.cpp
  plane_median/survey.cpp plane_median/weighted_median.cpp sample_rows.cpp slanted.cpp slopes.cpp)
