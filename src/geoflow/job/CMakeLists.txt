target_sources(geoflow PRIVATE
  checked_estimate.cpp extra_outputs.cpp failure.cpp files.cpp fill_job.cpp flow_job.cpp
  held_warnings.cpp many_pairs.cpp map_output.cpp match_job.cpp progress.cpp
  video/frame.cpp video/listing.cpp video/name_pattern.cpp video/outputs.cpp video/preview.cpp
  video/source.cpp video/video_job.cpp)
