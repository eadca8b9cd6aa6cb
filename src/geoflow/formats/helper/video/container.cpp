#include "geoflow/formats/helper/video/container.h"

#include <unistd.h>

#include <algorithm>
#include <span>
#include <string_view>
#include <tuple>

#include "geoflow/formats/helper/video/complaints.h"
#include "geoflow/formats/helper/video/file_io.h"

namespace geoflow {
namespace {

constexpr const char* kNoVideo =
    "not a video, or a damaged one; give a video, a stack, a folder of frames or a pattern such as "
    "frame_%03d.png";
constexpr const char* kIsPlaylist =
    "this is a playlist, which names other files or addresses; give the video itself";
constexpr const char* kPlaylists = "concat,dash,hls,imf,rtp,rtsp,sap,sdp,vobsub,webm_dash_manifest";
/// FFmpeg would draw these as a terminal does.
constexpr const char* kTexts = "adf,bin,idf,tty,xbin";

/// A larger count stands for "not known".
constexpr double kMostFrames = 1e9;
/// Unless a mean bears it out, this is the rate of the container's clock, and not of its frames.
constexpr double kHighestRate = 1000;

/// FFmpeg 7 knows such a playlist only by its name.
bool starts_as_m3u(AVIOContext* file) {
  return std::ranges::all_of(std::string_view("#EXTM3U"),
                             [file](char expected) { return avio_r8(file) == expected; });
}

double value_of(AVRational ratio) {
  return ratio.num > 0 && ratio.den > 0 ? av_q2d(ratio) : 0;
}

/// The length that an AVI file gives itself, or that of its first part.
int64_t riff_bytes() {
  uint32_t header[2] = {};
  if (pread(STDIN_FILENO, header, sizeof header, 0) != sizeof header) return 0;
  return int64_t{header[1]} + static_cast<int64_t>(sizeof header);
}

}  // namespace

Container::Container() {
  open();
  listen_to(context_, nullptr);
  with_memory(avformat_find_stream_info(context_, nullptr));  // What it misses, decoding tells.
  is_broken_ = take_complaints().of_container;
  choose_stream();
}

void Container::open() {
  AVIOContext* file = open_for_reading();
  const AVInputFormat* format = nullptr;
  // Without a name, the content alone decides.
  if (with_memory(av_probe_input_buffer2(file, &format, "", nullptr, 0, 0)) < 0) {
    refuse(starts_as_m3u(file) ? kIsPlaylist : kNoVideo);
  }
  if (av_match_name(format->name, kTexts) != 0) refuse(kNoVideo);
  if (av_match_name(format->name, kPlaylists) != 0) refuse(kIsPlaylist);
  if (av_match_name(format->name, "tiff_pipe") != 0) {
    refuse("a TIFF cannot come from a pipe; save it as a file");
  }
  context_->pb = file;
  // Whatever the format, it can open nothing else: itself, or through a demuxer inside it.
  context_->io_open = [](AVFormatContext*, AVIOContext**, const char*, int, AVDictionary**) {
    return AVERROR(EPERM);
  };
  context_->protocol_whitelist = allocated(av_strdup("none"));
  if (with_memory(avformat_open_input(&context_, "", format, nullptr)) >= 0) return;
  refuse(file->seekable != 0 ? kNoVideo
                             : "this video cannot be read as a stream; give it as a file");
}

void Container::choose_stream() {
  const auto rank = [](const AVStream* stream) {
    const AVCodecParameters& codec = *stream->codecpar;
    return std::tuple(codec.codec_type == AVMEDIA_TYPE_VIDEO &&
                          (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) == 0,
                      (stream->disposition & AV_DISPOSITION_DEFAULT) != 0,
                      int64_t{codec.width} * codec.height);
  };
  const std::span streams(context_->streams, context_->nb_streams);
  if (streams.empty()) refuse(kNoVideo);
  stream_ = std::ranges::max(streams, {}, rank);
  if (!std::get<0>(rank(stream_)))
    refuse("not a video: it holds no video stream; give a file that does");
  for (AVStream* other : streams) {
    if (other != stream_) other->discard = AVDISCARD_ALL;
  }
  const AVCodecParameters& codec = *stream_->codecpar;
  check_limits(codec.width, codec.height);
  if (codec.codec_id == AV_CODEC_ID_WEBP && codec.width == 0) {
    refuse("FFmpeg cannot decode an animated WebP; save its frames in a folder, and give that");
  }
  if (context_->pb->seekable == 0 && codec.format < 0 && is("mov,mp4,m4a,3gp,3g2,mj2")) {
    refuse("an MP4 whose index is at its end cannot be read as a stream; give it as a file");
  }
}

double Container::frames_per_second() const {
  // The first guess is the rate that all time stamps fit. Where they vary, it is far too high.
  constexpr double kFarAboveMean = 1.9;
  const double fitting = value_of(av_guess_frame_rate(context_, stream_, nullptr));
  const double mean = value_of(stream_->avg_frame_rate);
  const double rate = has_stamps() && mean > 0 && fitting > kFarAboveMean * mean ? mean : fitting;
  return rate < kHighestRate || mean > 0 ? rate : 0;
}

int64_t Container::expected_frames() const {
  const double seconds = stream_->duration > 0
                             ? static_cast<double>(stream_->duration) * value_of(stream_->time_base)
                             : static_cast<double>(context_->duration) / AV_TIME_BASE;
  const double mean = value_of(stream_->avg_frame_rate);
  const double frames = seconds * (mean > 0 ? mean : frames_per_second());
  return frames > 0 && frames < kMostFrames ? std::llround(frames) : 0;
}

bool Container::has_stamps() const {
  return av_match_name(context_->iformat->name, "h264,hevc,mpegvideo") == 0;
}

double Container::seconds_of(int64_t stamp) const {
  if (stamp == AV_NOPTS_VALUE || !has_stamps()) return NAN;
  return static_cast<double>(stamp) * value_of(stream_->time_base);
}

double Container::pixel_aspect(AVFrame& frame) const {
  const double aspect = value_of(av_guess_sample_aspect_ratio(context_, stream_, &frame));
  return aspect > 0 ? aspect : 1;
}

const AVPacket* Container::next() {
  while (true) {
    av_packet_unref(packet_);
    const int result = with_memory(av_read_frame(context_, packet_));
    if (result == AVERROR(EAGAIN)) continue;
    if (result < 0) {
      is_broken_ = is_broken_ || result != AVERROR_EOF;
      check_end();
      return nullptr;
    }
    if (packet_->stream_index != stream_->index) continue;
    if (is("mpegts")) pardon_seams();
    if (packet_->pos >= 0) end_of_packets_ = packet_->pos + packet_->size;
    if (is("avi") && packet_->dts > last_stamp_) {
      last_interval_ = packet_->dts - last_stamp_;
      last_stamp_ = packet_->dts;
    }
    return packet_;
  }
}

/// A transport stream flags a loss, but also the seam where two sound ones were joined. So a flag
/// is held back for the few packets within which the second would start with its key frame.
void Container::pardon_seams() {
  constexpr int kPacketsToSeam = 3;
  if ((packet_->flags & AV_PKT_FLAG_CORRUPT) != 0 && until_blame_ == 0)
    until_blame_ = kPacketsToSeam + 1;
  packet_->flags &= ~AV_PKT_FLAG_CORRUPT;
  if ((packet_->flags & AV_PKT_FLAG_KEY) != 0 && until_blame_ <= kPacketsToSeam) until_blame_ = 0;
  if (until_blame_ > 0 && --until_blame_ == 0) packet_->flags |= AV_PKT_FLAG_CORRUPT;
}

/// Some formats end without a word where they were cut.
void Container::check_end() {
  if (is("yuv4mpegpipe") && avio_tell(context_->pb) > end_of_packets_) is_broken_ = true;
  const AVIndexEntry* last =
      avformat_index_get_entry(stream_, avformat_index_get_entries_count(stream_) - 1);
  if (last != nullptr && context_->pb->seekable != 0 && last->pos >= avio_size(context_->pb)) {
    is_broken_ = true;
  }
  const int64_t claimed = stream_->nb_frames;
  if (is("avi") && static_cast<double>(claimed) < kMostFrames &&
      last_stamp_ + last_interval_ < claimed) {
    if (context_->pb->seekable != 0 && riff_bytes() > avio_size(context_->pb)) {
      is_broken_ = true;
    } else {
      warn("the file claims more frames than were found; check that it is whole");
    }
  }
}

}  // namespace geoflow
