#include <opencv2/core.hpp>
#include <vector>

#include "geoflow/formats/helper/video/file_io.h"
#include "geoflow/formats/helper/video/jobs.h"

namespace geoflow {
namespace {

/// MPEG-4 counts its time, and the shape of its pixels, in 16 and 8 bits.
constexpr int kLargestRateTerm = 65535;
constexpr int kLargestAspectTerm = 255;

struct Codec {
  const char* name;
  const char* settings;
};

/// The codecs for a format, the most widely played first.
std::vector<Codec> codecs_for(const std::string& extension) {
  constexpr const char* kFixedQuality = "flags=+qscale:global_quality=354";  // A quantiser of 3.
  constexpr const char* kVpx = "crf=10:b=20M:deadline=realtime:cpu-used=4";
  if (extension == ".avi") return {{"mjpeg", kFixedQuality}};
  if (extension == ".webm") return {{"libvpx", kVpx}, {"libvpx-vp9", kVpx}};
  return {{"libx264", "crf=20:preset=veryfast"}, {"mpeg4", kFixedQuality}};
}

void check(int result) {
  if (with_memory(result) >= 0) return;
  refuse("FFmpeg cannot write this video: " + reason_for(result) + "; give a pattern of pictures");
}

/// Codecs keep colour at half size, and so need even sides.
cv::Mat with_even_size(const cv::Mat& picture) {
  cv::Mat even;
  cv::copyMakeBorder(picture, even, 0, picture.rows % 2, 0, picture.cols % 2, cv::BORDER_REPLICATE);
  return even;
}

class Encoding {
 public:
  Encoding(const std::string& extension, cv::Size size, AVRational rate, AVRational aspect) {
    check(avformat_alloc_output_context2(&file_, nullptr, nullptr, ("video" + extension).c_str()));
    file_->pb = open_for_writing();
    file_->flags |= AVFMT_FLAG_BITEXACT;  // No random identifiers: two runs give the same bytes.
    int result = AVERROR_ENCODER_NOT_FOUND;
    for (const Codec& codec : codecs_for(extension)) {
      if (result < 0) result = open_encoder(codec, size, rate, aspect);
    }
    check(result);

    stream_ = allocated(avformat_new_stream(file_, nullptr));
    check(avcodec_parameters_from_context(stream_->codecpar, encoder_));
    stream_->time_base = encoder_->time_base;
    stream_->avg_frame_rate = rate;
    stream_->sample_aspect_ratio = aspect;
    check(avformat_write_header(file_, nullptr));

    frame_->format = encoder_->pix_fmt;
    frame_->width = size.width;
    frame_->height = size.height;
    frame_->quality = encoder_->global_quality;
    frame_->pts = 0;
    check(av_frame_get_buffer(frame_, 0));
    scaler_ = allocated(sws_getContext(size.width, size.height, AV_PIX_FMT_BGR24, size.width,
                                       size.height, encoder_->pix_fmt,
                                       SWS_BICUBIC | SWS_ACCURATE_RND, nullptr, nullptr, nullptr));
  }

  void add(const cv::Mat& picture) {
    check(av_frame_make_writable(frame_));
    const uint8_t* const planes[4] = {picture.data};
    const int strides[4] = {static_cast<int>(picture.step)};
    sws_scale(scaler_, planes, strides, 0, picture.rows, frame_->data, frame_->linesize);
    encode(frame_);
    ++frame_->pts;
  }

  void end() {
    encode(nullptr);
    check(av_write_trailer(file_));
  }

 private:
  int open_encoder(const Codec& choice, cv::Size size, AVRational rate, AVRational aspect) {
    const AVCodec* codec = avcodec_find_encoder_by_name(choice.name);
    if (codec == nullptr) return AVERROR_ENCODER_NOT_FOUND;
    const bool is_jpeg = codec->id == AV_CODEC_ID_MJPEG;
    encoder_ = allocated(avcodec_alloc_context3(codec));
    encoder_->width = size.width;
    encoder_->height = size.height;
    encoder_->pix_fmt = is_jpeg ? AV_PIX_FMT_YUVJ420P : AV_PIX_FMT_YUV420P;
    encoder_->color_range = is_jpeg ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
    encoder_->colorspace = AVCOL_SPC_BT470BG;  // As libswscale converts.
    encoder_->framerate = rate;
    encoder_->time_base = av_inv_q(rate);
    encoder_->sample_aspect_ratio = aspect;
    encoder_->thread_count = 0;
    if ((file_->oformat->flags & AVFMT_GLOBALHEADER) != 0) {
      encoder_->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    }
    AVDictionary* settings = nullptr;
    check(av_dict_parse_string(&settings, choice.settings, "=", ":", 0));
    return avcodec_open2(encoder_, codec, &settings);
  }

  void encode(const AVFrame* frame) {
    check(avcodec_send_frame(encoder_, frame));
    int result = 0;
    while ((result = avcodec_receive_packet(encoder_, packet_)) >= 0) {
      packet_->duration = 1;
      av_packet_rescale_ts(packet_, encoder_->time_base, stream_->time_base);
      check(av_interleaved_write_frame(file_, packet_));
    }
    if (result != AVERROR(EAGAIN) && result != AVERROR_EOF) check(result);
  }

  AVFormatContext* file_ = nullptr;
  AVCodecContext* encoder_ = nullptr;
  AVStream* stream_ = nullptr;
  SwsContext* scaler_ = nullptr;
  AVFrame* frame_ = allocated(av_frame_alloc());
  AVPacket* packet_ = allocated(av_packet_alloc());
};

cv::Mat next_picture() {
  cv::Mat picture;
  if (!receive_message(kHelperSocket, picture)) std::_Exit(EXIT_SUCCESS);
  return picture.empty() ? picture : with_even_size(picture);
}

}  // namespace

VideoNote encode_video(const std::string& extension, double frames_per_second,
                       double pixel_aspect) {
  cv::Mat picture = next_picture();
  Encoding encoding(extension, picture.size(), av_d2q(frames_per_second, kLargestRateTerm),
                    av_d2q(pixel_aspect, kLargestAspectTerm));
  for (; !picture.empty(); picture = next_picture()) encoding.add(picture);
  encoding.end();
  return {};
}

}  // namespace geoflow
