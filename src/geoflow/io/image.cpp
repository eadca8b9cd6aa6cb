#include "geoflow/io/image.h"

#include <algorithm>
#include <cstdint>

#include "geoflow/io/jpeg.h"
#include "geoflow/io/png.h"
#include "geoflow/io/pnm.h"
#include "geoflow/io/raster.h"

namespace geoflow {

bool is_image(InputFile& file) {
  return is_png(file) || is_jpeg(file) || is_pnm(file);
}

cv::Mat read_image_at_full_depth(InputFile& file) {
  if (is_png(file)) return read_png(file);
  if (is_jpeg(file)) return read_jpeg(file);
  if (is_pnm(file)) return read_pnm(file);
  if (file.peek(1).empty()) file.refuse("the file is empty; give a PNG, JPEG, PPM or PGM image");
  file.refuse("not a PNG, JPEG, PPM or PGM image; convert it, or check the order of the files");
}

cv::Mat read_image(InputFile& file, const Warn& warn) {
  cv::Mat image = read_image_at_full_depth(file);
  if (image.depth() == CV_8U) return image;
  const int peak = std::ranges::max(numbers_of<uint16_t>(image));
  constexpr int kTwelveBits = 4095;
  if (warn && peak > 0 && peak <= kTwelveBits) {
    warn(file.message("the 16-bit values reach only " + std::to_string(peak) +
                      ", and their high 8 bits are used; scale both frames to the full range"));
  }
  // The high byte undoes both usual ways to widen 8 bits: times 257 and times 256.
  return map_numbers<uint16_t>(image,
                               [](uint16_t sample) { return static_cast<uchar>(sample >> 8); });
}

cv::Mat read_image(const std::string& path) {
  InputFile file(path);
  return read_image(file);
}

}  // namespace geoflow
