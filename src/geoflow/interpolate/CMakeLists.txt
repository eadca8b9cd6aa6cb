target_sources(geoflow PRIVATE boundaries.cpp confidence.cpp dominant_motion.cpp fit.cpp half_frame.cpp paper.cpp
                               robust.cpp samples.cpp step_costs.cpp survey.cpp track.cpp
                               upsample.cpp weighted_mean.cpp)
