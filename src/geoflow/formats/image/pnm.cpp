#include "geoflow/formats/image/pnm.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>

#include "geoflow/formats/image/netpbm.h"
#include "geoflow/formats/raster.h"

namespace geoflow {
namespace {

template <class Sample>
cv::Mat read_samples(InputFile& file, const NetpbmHeader& header, PnmRange range) {
  const bool plain = header.kind == '2' || header.kind == '3';
  const int channels = header.channels;
  const int type = CV_MAKETYPE(cv::DataType<Sample>::depth, channels);
  if (plain) file.require(header.size.area());
  cv::Mat image = plain ? large_mat(header.size, type)
                        : read_raster(file, header.size, type,
                                      sizeof(Sample) > 1 ? std::endian::big : std::endian::native);
  const std::span samples = numbers_of<Sample>(image);
  if (plain) {
    for (Sample& sample : samples) {
      sample = static_cast<Sample>(std::clamp(read_netpbm_number(file), 0.0, header.scale));
    }
  }
  constexpr uint32_t kFull = std::numeric_limits<Sample>::max();
  if (const auto top = static_cast<uint32_t>(header.scale);
      top != kFull && range == PnmRange::full_range) {
    for (Sample& sample : samples) {
      sample = (std::min<uint32_t>(sample, top) * kFull + top / 2) / top;
    }
  }
  if (channels >= 3) {
    for (size_t i = 0; i < samples.size(); i += channels) std::swap(samples[i], samples[i + 2]);
  }
  return image;
}

}  // namespace

bool is_pnm(InputFile& file) {
  return has_netpbm_magic(file, "23567");
}

cv::Mat read_pnm(InputFile& file, PnmRange range) {
  if (!is_pnm(file)) file.refuse("not a PGM, PPM or PAM file; convert it to one");
  const NetpbmHeader header = read_netpbm_header(file);
  if (header.scale < 1 || header.scale > UINT16_MAX) file.refuse_as_damaged("a bad largest value");
  return header.scale > UINT8_MAX ? read_samples<uint16_t>(file, header, range)
                                  : read_samples<uint8_t>(file, header, range);
}

}  // namespace geoflow
