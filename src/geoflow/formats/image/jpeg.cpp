#include "geoflow/formats/image/jpeg.h"

#include <algorithm>
#include <csetjmp>
#include <cstdio>
#include <exception>
#include <new>

// These need <cstdio> first, and this order.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include "geoflow/core/large_mat.h"

namespace geoflow {
namespace {

/// libjpeg reading from an InputFile. An exception must not cross its C frames, so a callback
/// stores it and jumps back to call(), which throws it.
class Decoder {
 public:
  explicit Decoder(InputFile& file) : file_(file) {
    info.err = jpeg_std_error(&errors_);
    info.client_data = this;
    errors_.error_exit = [](j_common_ptr common) { of(common).guard(&Decoder::fail); };
    errors_.emit_message = [](j_common_ptr common, int level) {
      if (level < 0) of(common).guard(&Decoder::fail_if_pixels_are_lost);
    };
    source_.init_source = source_.term_source = [](j_decompress_ptr) {};
    source_.resync_to_restart = jpeg_resync_to_restart;
    source_.fill_input_buffer = [](j_decompress_ptr common) -> boolean {
      of(common).guard(&Decoder::refill);
      return TRUE;
    };
    source_.skip_input_data = [](j_decompress_ptr common, long count) {
      jpeg_source_mgr& source = *common->src;
      for (; count > 0; --count, ++source.next_input_byte, --source.bytes_in_buffer) {
        if (source.bytes_in_buffer == 0) source.fill_input_buffer(common);
      }
    };
    call([&] { jpeg_create_decompress(&info); });
    info.src = &source_;
  }
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() { jpeg_destroy_decompress(&info); }

  /// `library_calls` must hold no object with a destructor.
  template <class Calls>
  void call(Calls library_calls) {
    if (setjmp(return_point_) != 0) std::rethrow_exception(error_);
    library_calls();
  }

  jpeg_decompress_struct info{};

 private:
  template <class Common>
  static Decoder& of(Common* common) {
    return *static_cast<Decoder*>(common->client_data);
  }

  void guard(void (Decoder::*step)()) {
    try {
      return (this->*step)();
    } catch (...) {
      error_ = std::current_exception();
    }
    std::longjmp(return_point_, 1);
  }

  void refill() {
    const std::string_view bytes = file_.peek(1);
    if (bytes.empty()) file_.refuse_as_cut_short();
    file_.skip(bytes.size());
    source_.next_input_byte = reinterpret_cast<const JOCTET*>(bytes.data());
    source_.bytes_in_buffer = bytes.size();
  }

  void fail() {
    if (errors_.msg_code == JERR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (errors_.msg_code == JERR_IMAGE_TOO_BIG) {
      file_.checked_size(info.image_width, info.image_height);
    }
    char text[JMSG_LENGTH_MAX];
    errors_.format_message(reinterpret_cast<j_common_ptr>(&info), text);
    file_.refuse(std::string("cannot decode the JPEG (") + text + "); write it again, or as PNG");
  }

  /// libjpeg only warns about corrupt data, and makes up the pixels.
  void fail_if_pixels_are_lost() {
    constexpr int kHarmless[] = {JWRN_EXTRANEOUS_DATA, JWRN_JFIF_MAJOR, JWRN_ADOBE_XFORM,
                                 JWRN_NOT_SEQUENTIAL};
    if (std::ranges::count(kHarmless, errors_.msg_code) == 0) fail();
  }

  InputFile& file_;
  jpeg_error_mgr errors_{};
  jpeg_source_mgr source_{};
  std::jmp_buf return_point_{};
  std::exception_ptr error_;
};

}  // namespace

bool is_jpeg(InputFile& file) {
  return file.starts_with("\xFF\xD8\xFF");
}

cv::Mat read_jpeg(InputFile& file) {
  Decoder decoder(file);
  jpeg_decompress_struct& info = decoder.info;
  decoder.call([&] { jpeg_read_header(&info, TRUE); });
  const cv::Size size = file.checked_size(info.image_width, info.image_height);
  const bool grey = info.num_components == 1;
  if (!grey && info.num_components != 3) file.refuse("a CMYK JPEG; convert it to RGB");
  info.out_color_space = grey ? JCS_GRAYSCALE : JCS_EXT_BGR;

  cv::Mat image = large_mat(size, grey ? CV_8UC1 : CV_8UC3);
  decoder.call([&] {
    jpeg_start_decompress(&info);
    for (int y = 0; y < size.height; ++y) {
      JSAMPROW row = image.ptr(y);
      jpeg_read_scanlines(&info, &row, 1);
    }
    jpeg_finish_decompress(&info);
  });
  return image;
}

}  // namespace geoflow
