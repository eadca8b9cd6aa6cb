#include "geoflow/interpolate/paper.h"

#include <numeric>

#include "geoflow/core/match.h"
#include "geoflow/filter/weighted_mean.h"

namespace geoflow {

cv::Mat interpolate_as_in_paper(Context& context, const cv::Mat& frame, Matches matches,
                                const InterpolationOptions& options) {
  // A counting sort by row: those of row y are order[first[y]] to order[first[y + 1] - 1].
  const cv::Size size = frame.size();
  std::vector<int> first(size.height + 2);
  for (const cv::Vec4f& ends : matches) ++first[Match(ends, size).row() + 2];
  std::partial_sum(first.begin(), first.end(), first.begin());
  auto sorted = Plane<int>::uninitialised(context.arena, static_cast<int>(matches.size()), 1);
  int* const order = sorted[0];
  for (int i = 0; i < sorted.width(); ++i) order[first[Match(matches[i], size).row() + 1]++] = i;

  const Affinities affinities = colour_affinities(context, frame, options.sigma_r, options.sigma_s);
  return weighted_mean(context, affinities, 2, BranchRule::heavier, [&](int y, float* samples) {
    for (int i = first[y]; i < first[y + 1]; ++i) {
      const Match match(matches[order[i]], size);
      float* sample = samples + match.column() * pixel_stride(3);
      sample[0] += kFullWeight;
      sample[1] += kFullWeight * match.u;
      sample[2] += kFullWeight * match.v;
    }
  });
}

}  // namespace geoflow
