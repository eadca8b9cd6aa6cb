#pragma once

/// Maps: one or more numbers a pixel, from any format that can hold them.

#include <opencv2/core/mat.hpp>
#include <optional>
#include <span>

#include "geoflow/formats/array/array.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/formats/input_file.h"

namespace geoflow {

/// What is known of a map beforehand. It settles the order of an array's axes.
struct MapHint {
  cv::Size size = {};
  int channels = 0;
};

/// An array of the shape (height, width), (height, width, channels) or (channels, height, width),
/// perhaps in a batch of one, as a matrix. Without a hint, the channels are last unless only the
/// first axis is as short as 4. Shares the array's memory where it can.
cv::Mat as_map(const Array& array, const Origin& origin, const MapHint& hint = {});

/// Whether as_map() takes the first of the last three axes for the channels.
bool has_channels_first(std::span<const int64_t> shape, const MapHint& hint);

/// Refuses a shape that is beyond the limits in any order of its axes, before its numbers are
/// gathered.
void check_map_shape(std::vector<int64_t> shape, const Origin& origin, bool is_image);

enum class MapKind { array, image, jpeg, flo };

struct StoredMap {
  cv::Mat numbers;  ///< In the file's depth. An image's colour is R, G, B, and its alpha last.
  MapKind kind = MapKind::array;
};

/// Reads .npy, .npz, PFM, .flo or an image. Returns nothing, and takes no byte, for other content.
std::optional<StoredMap> read_map(InputFile& file, const MapHint& hint, const Decoding& decoding);

/// Whether the file is just as long as one float32 or one float64 for each pixel.
bool has_raw_length(const InputFile& file, cv::Size size);

/// Reads such a file.
cv::Mat read_raw_map(InputFile& file, cv::Size size);

/// The one channel of a map that may have been saved as colour, as CV_32FC1. Alpha is dropped.
/// `noun` is what a refusal calls it, such as "an edge map".
cv::Mat one_channel_of(const cv::Mat& map, const char* noun, const Origin& origin);

/// A weight for each pixel, as CV_32FC1 in 0-1. Empty stays empty. 8- and 16-bit integers that
/// exceed 1 are scaled, and a transparent pixel is 0.
cv::Mat as_shares(const cv::Mat& map, cv::Size size, const Origin& origin);

/// The same from any file that read_map() takes, or from a text or raw map.
cv::Mat read_shares(InputFile& file, cv::Size size, Orientation orientation = Orientation::stored);

/// Such a file as CV_8UC1: 255 where it is not 0, not NaN and not transparent, and else 0.
cv::Mat read_mask(InputFile& file, cv::Size size);

}  // namespace geoflow
