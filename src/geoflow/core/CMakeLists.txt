target_sources(geoflow PRIVATE
  arena.cpp channels.cpp checks.cpp cpu_count.cpp instruction_set.cpp large_mat.cpp pages.cpp
  resize.cpp row_share.cpp thread_pool.cpp)
