#include "geoflow/formats/image/pfm.h"

#include <algorithm>
#include <string>

#include "geoflow/error.h"
#include "geoflow/formats/image/netpbm.h"
#include "geoflow/formats/message.h"
#include "geoflow/formats/raster.h"

namespace geoflow {

bool is_pfm(InputFile& file) {
  return has_netpbm_magic(file, "fF");
}

cv::Mat read_pfm(InputFile& file) {
  if (!is_pfm(file)) file.refuse("not a PFM file; convert it to one");
  const NetpbmHeader header = read_netpbm_header(file);
  cv::Mat map = read_raster(file, header.size, header.kind == 'F' ? CV_32FC3 : CV_32FC1,
                            header.scale < 0 ? std::endian::little : std::endian::big);
  for (int top = 0, bottom = map.rows - 1; top < bottom; ++top, --bottom) {
    std::swap_ranges(map.ptr(top), map.ptr(top + 1), map.ptr(bottom));
  }
  return map;
}

void write_pfm(OutputFile& file, const cv::Mat& map) {
  if (map.empty() || (map.type() != CV_32FC1 && map.type() != CV_32FC3)) {
    throw Error(printable(file.path()) + ": PFM holds 1 or 3 channels of floats; write .npy");
  }
  file.write(std::string(map.channels() == 3 ? "PF\n" : "Pf\n") + std::to_string(map.cols) + " " +
             std::to_string(map.rows) + "\n-1.0\n");
  for (int y = map.rows - 1; y >= 0; --y) file.write(map.row(y));
  file.commit();
}

}  // namespace geoflow
