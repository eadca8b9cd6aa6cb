#include "app/video/flow_images.h"

#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <memory>

// This needs <cstdio> first.
#include <jpeglib.h>

#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"
#include "geoflow/inputs/frames.h"

namespace geoflow {
namespace {

constexpr double kBrightest = 255;
constexpr int kJpegQuality = 95;

/// Those pipelines mostly read JPEG, for which write_image() would start a helper each time.
void write_grey_jpeg(OutputFile& file, const cv::Mat& image) {
  struct {
    jpeg_compress_struct info;
    jpeg_error_mgr errors;
    std::jmp_buf return_point;
    unsigned char* bytes;
    unsigned long length;
  } state = {};
  jpeg_compress_struct& info = state.info;
  info.err = jpeg_std_error(&state.errors);
  info.client_data = &state.return_point;
  state.errors.error_exit = [](j_common_ptr common) {
    std::longjmp(*static_cast<std::jmp_buf*>(common->client_data), 1);
  };
  if (setjmp(state.return_point) != 0) {
    jpeg_destroy_compress(&info);
    Origin(file.path()).refuse("cannot write " + to_text(image.size()) + " as JPEG; write .png");
  }
  jpeg_create_compress(&info);
  jpeg_mem_dest(&info, &state.bytes, &state.length);
  info.image_width = image.cols;
  info.image_height = image.rows;
  info.input_components = 1;
  info.in_color_space = JCS_GRAYSCALE;
  jpeg_set_defaults(&info);
  jpeg_set_quality(&info, kJpegQuality, TRUE);
  jpeg_start_compress(&info, TRUE);
  while (info.next_scanline < info.image_height) {
    JSAMPROW row = image.data + info.next_scanline * image.step;
    jpeg_write_scanlines(&info, &row, 1);
  }
  jpeg_finish_compress(&info);
  jpeg_destroy_compress(&info);
  const std::unique_ptr<unsigned char, void (*)(void*)> bytes(state.bytes, std::free);
  file.write({reinterpret_cast<const char*>(bytes.get()), state.length});
  file.commit();
}

}  // namespace

void write_flow_image(OutputFile& file, const cv::Mat& flow, int part, float bound,
                      const Warn& warn) {
  const cv::Mat image = map_numbers<float>(pick_channels(flow, {part}), [bound](float pixels) {
    const double clipped = std::clamp(pixels, -bound, bound);
    return cv::saturate_cast<uint8_t>(kBrightest * (clipped + bound) / (2.0 * bound));
  });
  if (file.has_extension(".jpg") || file.has_extension(".jpeg")) {
    write_grey_jpeg(file, image);
  } else {
    write_image(file, image, warn);
  }
}

cv::Mat read_flow_images(const Both<std::string>& paths, float bound) {
  InputFile x_file(paths[0]), y_file(paths[1]);
  const Frames parts =
      as_frames({read_deep_frame(x_file), read_deep_frame(y_file)}, x_file, y_file);
  cv::Mat flow = large_mat(parts.first.size(), CV_32FC2);
  const auto pixels = [bound](const uchar* grey) {
    return static_cast<float>(bound * (2 * *grey / kBrightest - 1));
  };
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      flow.at<cv::Vec2f>(y, x) = {pixels(parts.first.ptr(y, x)), pixels(parts.second.ptr(y, x))};
    }
  }
  return flow;
}

}  // namespace geoflow
