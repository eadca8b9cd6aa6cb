#include "app/video/preview.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "app/files.h"
#include "app/progress.h"
#include "geoflow/core/resize.h"
#include "geoflow/core/thread_pool.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/report/flow_picture.h"

namespace geoflow {
namespace {

constexpr double kUsualFramesPerSecond = 25;
constexpr double kLowestRate = 0.01, kHighestRate = 1000;

/// The scale suits this share of a sample of so many pairs, so that one jolt does not bleach all.
constexpr double kSuitedShare = 0.9;
constexpr size_t kSampledPairs = 32;
/// In pixels. Under a smaller scale, the noise of a still scene would show in colour.
constexpr float kSmallestScale = 2;

float common_scale(std::span<const PairNumbers> pairs, const ReadFlow& flow_of, ThreadPool& pool) {
  std::vector<float> scales(std::min(pairs.size(), kSampledPairs));
  pool.run(static_cast<int>(scales.size()), [&](int k) {
    scales[k] = picture_scale(flow_of(pairs[k * pairs.size() / scales.size()]));
  });
  std::ranges::sort(scales);
  return std::max(scales[static_cast<size_t>(kSuitedShare * scales.size())], kSmallestScale);
}

}  // namespace

Preview::Preview(const std::string& name, float scale, double frames_per_second,
                 double pixel_aspect)
    : pictures_(is_named_as_video(name) ? "" : name), scale_(scale) {
  if (!is_named_as_video(name)) return;
  make_folder_of(name);
  const bool is_playable = frames_per_second > kLowestRate && frames_per_second < kHighestRate;
  video_.emplace(name, is_playable ? frames_per_second : kUsualFramesPerSecond, pixel_aspect);
}

void Preview::draw(std::span<const PreviewPair> pairs, const ReadFlow& flow_of, int threads,
                   bool quiet, const Warn& warn) {
  std::vector<PairNumbers> with_flow;
  for (const PreviewPair& pair : pairs) {
    if (pair.has_flow) with_flow.push_back(pair.numbers);
  }
  if (with_flow.empty()) return;
  ThreadPool pool(threads);
  ProgressBar progress(pairs.size(), quiet);
  const float scale = scale_ > 0 ? scale_ : common_scale(with_flow, flow_of, pool);
  const cv::Size size = flow_of(with_flow[0]).size();
  const auto picture_of = [&](const PreviewPair& pair) {
    cv::Vec2f unknown(NAN, NAN);
    return flow_picture(pair.has_flow ? flow_of(pair.numbers) : cv::Mat(1, 1, CV_32FC2, &unknown),
                        scale);
  };

  while (!pairs.empty()) {
    std::vector<cv::Mat> pictures(std::min<size_t>(pairs.size(), pool.size()));
    pool.run(static_cast<int>(pictures.size()), [&](int k) {
      if (video_) {
        pictures[k] = resized(picture_of(pairs[k]), size);
      } else if (pairs[k].has_flow) {
        const std::string name = pictures_.name(pairs[k].numbers);
        make_folder_of(name);
        OutputFile file(name);
        write_image(file, picture_of(pairs[k]), warn);
      }
      progress.advance();
    });
    for (const cv::Mat& picture : pictures) {
      if (video_) video_->add(picture);
    }
    pairs = pairs.subspan(pictures.size());
  }
  if (video_) video_->commit();
}

}  // namespace geoflow
