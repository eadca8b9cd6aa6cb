target_sources(geoflow PRIVATE consistency.cpp features.cpp guide.cpp match_frame.cpp lost_seeds.cpp matcher.cpp pyramid.cpp
                               search.cpp thin.cpp turns.cpp)
