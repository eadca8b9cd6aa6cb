#include "geoflow/report/match_table.h"

#include <algorithm>
#include <cmath>

namespace geoflow {

cv::Mat1f match_table(const ScoredMatches& found) {
  cv::Mat1f table(static_cast<int>(found.matches.size()), 5);
  for (int i = 0; i < table.rows; ++i) {
    std::ranges::copy(found.matches[i].val, table[i]);
    table(i, 4) = found.scores[i];
  }
  return table;
}

std::vector<int> match_groups(Matches matches, int spacing) {
  constexpr int kNone = -1;
  const auto square_of = [&](int i) {
    return cv::Point(cvRound(matches[i][0]) / spacing + 1, cvRound(matches[i][1]) / spacing + 1);
  };
  const auto move_alike = [&](int i, int j) {
    const cv::Vec4f apart = matches[i] - matches[j];
    return std::hypot(apart[2] - apart[0], apart[3] - apart[1]) <= 0.5 * spacing;
  };
  const auto count = static_cast<int>(matches.size());
  cv::Point last;
  for (int i = 0; i < count; ++i) {
    last = {std::max(last.x, square_of(i).x), std::max(last.y, square_of(i).y)};
  }
  cv::Mat1i owners(last.y + 2, last.x + 2);  // With an empty border.
  std::fill_n(owners[0], owners.total(), kNone);
  for (int i = 0; i < count; ++i) owners(square_of(i)) = i;

  std::vector<int> groups(count, kNone);
  for (int first = 0, group = 0; first < count; ++first) {
    if (groups[first] != kNone) continue;
    groups[first] = group++;
    for (std::vector<int> open = {first}; !open.empty();) {
      const int i = open.back();
      open.pop_back();
      for (const cv::Point& step : {cv::Point(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
        const int j = owners(square_of(i) + step);
        if (j == kNone || groups[j] != kNone || !move_alike(i, j)) continue;
        groups[j] = groups[i];
        open.push_back(j);
      }
    }
  }
  return groups;
}

}  // namespace geoflow
