#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <memory>

// This needs <cstdio> first.
#include <jpeglib.h>

#include "geoflow/formats/image/jpeg.h"
#include "geoflow/formats/message.h"

namespace geoflow {

void write_jpeg(OutputFile& file, const cv::Mat& image) {
  constexpr int kQuality = 95;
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
  info.input_components = image.channels();
  info.in_color_space = image.channels() == 1 ? JCS_GRAYSCALE : JCS_EXT_BGR;
  jpeg_set_defaults(&info);
  jpeg_set_quality(&info, kQuality, TRUE);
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

}  // namespace geoflow
