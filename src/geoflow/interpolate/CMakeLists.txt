target_sources(geoflow PRIVATE
  agreement.cpp appearance.cpp boundaries.cpp confidence.cpp density.cpp dominant_motion.cpp
  epipole.cpp fit.cpp leavers.cpp paper.cpp robust.cpp rough_fit.cpp sample_index.cpp samples.cpp scatter.cpp
  step_costs.cpp track.cpp upsample.cpp vote.cpp voters.cpp)
