#pragma once

/// The text headers of PGM, PPM, PAM and PFM: words apart by white space, with # comments.

#include <opencv2/core/types.hpp>
#include <string_view>

#include "geoflow/formats/input_file.h"

namespace geoflow {

/// Whether the file starts with 'P', one of `kinds`, and white space or a comment.
bool has_netpbm_magic(InputFile& file, std::string_view kinds);

struct NetpbmHeader {
  char kind;  ///< The character after 'P'.
  cv::Size size;
  double scale;  ///< The largest value or, in a PFM, the byte order by its sign.
  int channels;
};

/// Reads up to the first byte of the pixels.
NetpbmHeader read_netpbm_header(InputFile& file);

/// Reads the next number and the white space character that ends it, which `last` receives.
double read_netpbm_number(InputFile& file, int* last = nullptr);

}  // namespace geoflow
