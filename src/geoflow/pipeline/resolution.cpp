#include "geoflow/pipeline/resolution.h"

#include "geoflow/core/large_mat.h"
#include "geoflow/frame/shrink.h"
#include "geoflow/pipeline/tuning.h"

namespace geoflow {
namespace {

/// The largest of each 2 x 2 values, which keeps a thin line.
template <class T>
cv::Mat max_pooled(Context& context, const cv::Mat& map) {
  if (map.empty()) return {};
  cv::Mat half = large_mat(half_of(map.size()), map.type());
  for_each_row(context, half.rows, [&](int y) {
    const T *upper = map.ptr<T>(2 * y), *lower = map.ptr<T>(std::min(2 * y + 1, map.rows - 1));
    for (int x = 0; x < half.cols; ++x) {
      const int right = std::min(2 * x + 1, map.cols - 1);
      half.ptr<T>(y)[x] = std::max({upper[2 * x], upper[right], lower[2 * x], lower[right]});
    }
  });
  return half;
}

}  // namespace

bool is_soft(Context& context, const Pair& pair) {
  if (pair.matches || pair.frames[0].total() < tuning::kFewestSoftPixels) return false;
  const Detail both = pair.prepared[0]->detail(context) + pair.prepared[1]->detail(context);
  return can_shrink(pair.frames[0].size()) && both.sharpness() < tuning::kSoftBelow;
}

bool can_shrink(cv::Size size) {
  return std::min(size.width, size.height) >= 2 * tuning::kShortestShrunkSide;
}

Pair shrunk(Context& context, const Pair& pair, std::vector<cv::Vec4f>& matches) {
  Pair half = {.frames = {},
               .edges = max_pooled<float>(context, pair.edges),
               .request = pair.request,
               .unknown = max_pooled<uchar>(context, pair.unknown)};
  for (const int i : {0, 1}) {
    half.prepared[i] =
        pair.frames[i].empty() ? pair.prepared[i] : &pair.prepared[i]->shrunk(context);
    half.frames[i] = half.prepared[i]->image();
  }
  if (pair.matches) {
    for (const cv::Vec4f& ends : *pair.matches) matches.push_back(ends / 2 - cv::Vec4f::all(0.25F));
    half.matches = matches;
  }
  return half;
}

}  // namespace geoflow
