target_sources(geoflow PRIVATE
  comma_doubts.cpp edge_check.cpp edges.cpp fields.cpp flo.cpp flow_file.cpp image.cpp
  input_file.cpp jpeg.cpp kitti.cpp matches.cpp message.cpp netpbm.cpp npy.cpp output_file.cpp
  pfm.cpp png_chunks.cpp png_filter.cpp png_read.cpp png_write.cpp pnm.cpp raster.cpp table.cpp
  text.cpp)
target_include_directories(geoflow SYSTEM PRIVATE ${GEOFLOW_CODEC_INCLUDE_DIRS})
target_link_libraries(geoflow PRIVATE ${GEOFLOW_CODEC_LIBRARIES})
