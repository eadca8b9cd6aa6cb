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
#include "geoflow/formats/image/exif.h"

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

  /// Whether every scan has come, once the pixels have been asked for.
  bool has_all_scans() const {
    if (info.arith_code) return false;  // Its decoder takes a premature end in silence.
    for (int c = 0; c < info.num_components; ++c) {
      if (info.comp_info[c].quant_table == nullptr) return false;
      if (info.progressive_mode && std::ranges::count(info.coef_bits[c], 0) < DCTSIZE2)
        return false;
    }
    return true;
  }

  jpeg_decompress_struct info{};
  bool lacks_end = false;
  bool has_stray_bytes = false;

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
    std::string_view bytes = file_.peek(1);
    file_.skip(bytes.size());
    if (bytes.empty()) {  // Perhaps only the end marker is missing.
      if (lacks_end) file_.refuse_as_cut_short();
      lacks_end = true;
      bytes = "\xFF\xD9";
    }
    source_.next_input_byte = reinterpret_cast<const JOCTET*>(bytes.data());
    source_.bytes_in_buffer = bytes.size();
  }

  void fail() {
    if (lacks_end) file_.refuse_as_cut_short();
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
    has_stray_bytes = has_stray_bytes || errors_.msg_code == JWRN_EXTRANEOUS_DATA;
    if (std::ranges::count(kHarmless, errors_.msg_code) == 0) fail();
  }

  InputFile& file_;
  jpeg_error_mgr errors_{};
  jpeg_source_mgr source_{};
  std::jmp_buf return_point_{};
  std::exception_ptr error_;
};

constexpr int kExifMarker = JPEG_APP0 + 1;

int orientation_of(const jpeg_decompress_struct& info) {
  for (jpeg_saved_marker_ptr marker = info.marker_list; marker != nullptr; marker = marker->next) {
    const std::string_view data(reinterpret_cast<const char*>(marker->data), marker->data_length);
    if (data.starts_with("Exif")) return find_orientation(data).value;
  }
  return 1;
}

}  // namespace

bool is_jpeg(InputFile& file) {
  return file.starts_with("\xFF\xD8\xFF");
}

cv::Mat read_jpeg(InputFile& file, int* orientation) {
  Decoder decoder(file);
  jpeg_decompress_struct& info = decoder.info;
  decoder.call([&] {
    jpeg_save_markers(&info, kExifMarker, UINT16_MAX);
    jpeg_read_header(&info, TRUE);
  });
  if (orientation != nullptr) *orientation = orientation_of(info);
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
  });
  const bool has_all_scans = decoder.has_all_scans();
  decoder.call([&] { jpeg_finish_decompress(&info); });
  if (decoder.lacks_end && !has_all_scans) file.refuse_as_cut_short();
  if (decoder.has_stray_bytes) {
    file.warn("the JPEG has stray bytes, which are padding or a sign of wrong pixels; look at it");
  } else if (decoder.lacks_end) {
    file.warn("the JPEG lacks its end marker, but all pixels are there");
  }
  return image;
}

}  // namespace geoflow
