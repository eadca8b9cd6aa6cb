target_sources(geoflow PRIVATE
  descriptor.cpp inflate.cpp input_file.cpp message.cpp origin.cpp output_file.cpp raster.cpp
  array/array.cpp array/flo.cpp array/flow_png.cpp array/npy.cpp array/npz.cpp
  helper/helper.cpp
  image/exif.cpp image/image.cpp image/image_write.cpp image/jpeg_read.cpp image/jpeg_write.cpp
  image/netpbm.cpp image/opencv_codecs.cpp image/pfm.cpp image/png_chunks.cpp image/png_filter.cpp
  image/png_read.cpp image/png_write.cpp image/pnm.cpp
  text/column_layout.cpp text/comma_doubts.cpp text/fields.cpp text/header.cpp text/table.cpp
  text/table_write.cpp text/text.cpp
  video/video.cpp)
target_include_directories(geoflow SYSTEM PRIVATE ${GEOFLOW_CODEC_INCLUDE_DIRS})
target_link_libraries(geoflow PRIVATE ${GEOFLOW_CODEC_LIBRARIES})

add_subdirectory(helper)
