add_library(geoflow_app STATIC
  extra_outputs.cpp failure.cpp files.cpp fill_job.cpp flow_job.cpp held_warnings.cpp many_pairs.cpp
  map_output.cpp match_job.cpp progress.cpp
  resume/contents.cpp resume/record.cpp resume/record_file.cpp
  video/array_stack.cpp video/flow_images.cpp video/frame.cpp video/listing.cpp video/name_check.cpp
  video/name_pattern.cpp video/outputs.cpp video/pairing.cpp video/preview.cpp video/source.cpp
  video/video_job.cpp)
target_compile_options(geoflow_app PRIVATE -fno-math-errno -ffunction-sections -fdata-sections)
target_link_libraries(geoflow_app PUBLIC geoflow PRIVATE Threads::Threads)
# geoflow-bench-floor links its own copy of that file.
geoflow_join_sources(geoflow_app flow_job.cpp)
