target_sources(geoflow PRIVATE
  agreement.cpp candidates.cpp dominant_motion.cpp edge_steps.cpp evidence.cpp features.cpp fit.cpp
  layers.cpp metric.cpp network.cpp paper.cpp robust.cpp rough_fit.cpp rounds.cpp samples.cpp
  scales.cpp upsample.cpp)
