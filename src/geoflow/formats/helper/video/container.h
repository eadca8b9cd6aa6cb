#pragma once

#include <string_view>

#include "geoflow/formats/helper/video/ffmpeg.h"

namespace geoflow {

/// The file on standard input, and the packets of the video stream that a player would choose.
class Container {
 public:
  /// Refuses what is no video, or names other files.
  Container();

  const AVFormatContext* context() const { return context_; }
  const AVStream& stream() const { return *stream_; }

  /// The usual rate, or 0.
  double frames_per_second() const;
  /// An estimate, or 0.
  int64_t expected_frames() const;
  /// NaN if there is no stamp, or the format has none and FFmpeg made it up.
  double seconds_of(int64_t stamp) const;
  /// A pixel's width over its height.
  double pixel_aspect(AVFrame& frame) const;

  /// The next packet, which holds until the next call, or null at the end.
  const AVPacket* next();

  /// After the end: whether the file is cut short, or has damage whose place is not known.
  bool is_broken() const { return is_broken_; }

 private:
  bool is(std::string_view format) const { return context_->iformat->name == format; }
  bool has_stamps() const;
  void open();
  void choose_stream();
  void pardon_seams();
  void check_end();

  AVFormatContext* context_ = allocated(avformat_alloc_context());
  AVPacket* packet_ = allocated(av_packet_alloc());
  AVStream* stream_ = nullptr;
  bool is_broken_ = false;
  int until_blame_ = 0;         ///< In packets; 0 if none was flagged.
  int64_t end_of_packets_ = 0;  ///< In bytes.
  int64_t last_stamp_ = 0;
  int64_t last_interval_ = 1;
};

}  // namespace geoflow
