#include "geoflow/formats/image/image.h"

#include "geoflow/formats/image/jpeg.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/formats/image/pnm.h"

namespace geoflow {

bool is_image(InputFile& file) {
  return is_png(file) || is_jpeg(file) || is_pnm(file);
}

cv::Mat decode_image(InputFile& file) {
  if (is_png(file)) return read_png(file);
  if (is_jpeg(file)) return read_jpeg(file);
  if (is_pnm(file)) return read_pnm(file);
  if (file.peek(1).empty()) file.refuse("the file is empty; give a PNG, JPEG, PPM or PGM image");
  file.refuse("not a PNG, JPEG, PPM or PGM image; convert it, or check the order of the files");
}

}  // namespace geoflow
