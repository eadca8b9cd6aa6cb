target_sources(geoflow PRIVATE
  consistency.cpp features.cpp guide.cpp lost_seeds.cpp match_frame.cpp matcher.cpp search.cpp
  thin.cpp turns.cpp)
