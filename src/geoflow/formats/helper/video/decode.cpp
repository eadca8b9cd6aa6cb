#include <optional>
#include <set>

#include "geoflow/formats/helper/video/complaints.h"
#include "geoflow/formats/helper/video/container.h"
#include "geoflow/formats/helper/video/display.h"
#include "geoflow/formats/helper/video/jobs.h"
#include "geoflow/formats/helper/video/timeline.h"

namespace geoflow {
namespace {

/// A decoder holds back at most this many frames. Later on, a low time stamp is a jump back.
constexpr int kMostReordered = 16;

/// It has one thread: only then does a failure belong to the packet that was just given, and is
/// damage concealed alike in every run. It works beside the caller's threads.
AVCodecContext* open_decoder(const AVStream& stream) {
  const AVCodecID id = stream.codecpar->codec_id;
  const AVCodec* codec = avcodec_find_decoder(id);
  AVCodecContext* decoder = allocated(avcodec_alloc_context3(codec));
  with_memory(avcodec_parameters_to_context(decoder, stream.codecpar));
  decoder->pkt_timebase = stream.time_base;
  decoder->thread_count = 1;
  decoder->flags |= AV_CODEC_FLAG_UNALIGNED;  // Crops the left side exactly.
  if (codec == nullptr || with_memory(avcodec_open2(decoder, codec, nullptr)) < 0) {
    refuse(std::string("FFmpeg cannot decode this video, whose codec is ") + avcodec_get_name(id) +
           "; save it in another");
  }
  return decoder;
}

class Decoding {
 public:
  VideoNote run() {
    listen_to(container_.context(), decoder_);
    tell({.kind = VideoNote::opened,
          .frames_per_second = container_.frames_per_second(),
          .expected_frames = container_.expected_frames()});
    while (const AVPacket* packet = container_.next()) decode(*packet);
    const bool ends_badly = take_complaints().of_container || container_.is_broken();
    avcodec_send_packet(decoder_, nullptr);
    receive_frames();
    tell_lost_before(INT64_MAX);
    return {.is_damaged = ends_badly || !damaged_.empty()};
  }

 private:
  void decode(const AVPacket& packet) {
    if (packet.size == 0) return;  // It would end the decoding.
    const bool is_first_key = (packet.flags & AV_PKT_FLAG_KEY) != 0 && !first_key_stamp_;
    if (is_first_key) first_key_stamp_ = packet.pts;
    if (!starts_at_key_) starts_at_key_ = is_first_key;
    // A capture may start anywhere, and what precedes its first key frame cannot be decoded.
    const bool is_leading = first_key_stamp_
                                ? packet.pts != AV_NOPTS_VALUE && packet.pts < *first_key_stamp_ &&
                                      frames_ <= kMostReordered
                                : frames_ == 0;

    const bool has_failed = with_memory(avcodec_send_packet(decoder_, &packet)) < 0;
    const Complaints heard = take_complaints();
    if (!is_leading) {
      const bool is_lost = has_failed && (packet.flags & AV_PKT_FLAG_DISCARD) == 0;
      const bool is_flawed =
          has_failed || heard.of_picture || (heard.of_missing_reference && !is_first_key);
      if (is_lost) lost_.insert(packet.pts);
      if ((is_flawed && !is_lost) || heard.of_container ||
          (packet.flags & AV_PKT_FLAG_CORRUPT) != 0) {
        damaged_.insert(packet.pts);
      }
    }
    if (!receive_frames() && !is_leading) damaged_.insert(packet.pts);
  }

  /// Returns false on an error.
  bool receive_frames() {
    int result = 0;
    while ((result = with_memory(avcodec_receive_frame(decoder_, frame_))) >= 0) {
      if (!precedes_first_key()) tell_frame();
    }
    return result == AVERROR(EAGAIN) || result == AVERROR_EOF;
  }

  /// H.264's decoder withholds such frames itself, and the others predict them from grey.
  bool precedes_first_key() const {
    return frames_ == 0 && starts_at_key_ == false && decoder_->codec_id != AV_CODEC_ID_H264 &&
           frame_->pict_type != AV_PICTURE_TYPE_I && !is_key(*frame_);
  }

  void tell_frame() {
    const int64_t stamp = frame_->pts != AV_NOPTS_VALUE ? frame_->pts : INT64_MAX;
    const size_t complaints =
        lost_.erase(stamp) + std::erase_if(damaged_, [&](int64_t other) { return other <= stamp; });
    tell_lost_before(stamp);
    const cv::Mat image = display_.show(*frame_, frames_++);
    const double aspect = container_.pixel_aspect(*frame_);
    VideoNote note = {.kind = VideoNote::frame,
                      .is_key = is_key(*frame_),
                      .is_damaged = complaints > 0 || frame_->decode_error_flags != 0 ||
                                    (frame_->flags & AV_FRAME_FLAG_CORRUPT) != 0,
                      .pixel_aspect = display_.is_transposed() ? 1 / aspect : aspect};
    timeline_.place(container_.seconds_of(frame_->best_effort_timestamp), note);
    tell(note);
    send_matrix(image);
  }

  /// A lost frame keeps its number, so that the later ones keep theirs.
  void tell_lost_before(int64_t stamp) {
    for (; !lost_.empty() && *lost_.begin() < stamp; lost_.erase(lost_.begin()), ++frames_) {
      VideoNote note = {.kind = VideoNote::lost, .is_key = false};
      timeline_.place(container_.seconds_of(*lost_.begin()), note);
      tell(note);
    }
  }

  Container container_;
  AVCodecContext* decoder_ = open_decoder(container_.stream());
  AVFrame* frame_ = allocated(av_frame_alloc());
  Display display_{container_.stream()};
  Timeline timeline_{container_.frames_per_second()};
  int64_t frames_ = 0;  ///< That were told, with the lost ones.
  std::optional<bool> starts_at_key_;
  std::optional<int64_t> first_key_stamp_;
  // The time stamps of packets, until their frames' turn. An absent stamp is the lowest.
  std::multiset<int64_t> lost_;
  std::set<int64_t> damaged_;
};

}  // namespace

VideoNote decode_video() {
  return Decoding().run();
}

}  // namespace geoflow
