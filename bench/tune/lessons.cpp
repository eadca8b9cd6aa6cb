#include "bench/tune/lessons.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <opencv2/core.hpp>

namespace geoflow::bench {
namespace {

/// Added to a trial's error, so that nearly exact ones do not rule.
constexpr double kLeastErrorPx = 0.1;

/// How much the choice matters: the range of the offers' errors.
float stake_of(const Lesson& lesson) {
  float least = INFINITY, most = 0;
  for (const Offer& offer : lesson.offers) {
    const float error = std::sqrt(offer.motion.dot(offer.motion));
    least = std::min(least, error), most = std::max(most, error);
  }
  return most - least;
}

std::vector<Lesson> lessons_of(Trial trial, double count, cv::RNG random) {
  // Refinement comes after the vote, but without any the holes would stay empty.
  trial.options.refinement.iterations = std::min(trial.options.refinement.iterations, 1);
  const auto truth_at = [&](cv::Point cell) {
    return trial.truth.at<cv::Vec2f>(std::min(kCellSize * cell.y + 2, trial.truth.rows - 1),
                                     std::min(kCellSize * cell.x + 2, trial.truth.cols - 1));
  };
  std::vector<Lesson> heard;
  vote_listener = [&](cv::Point cell, std::span<const Offer> offers) {
    const cv::Vec2f truth = truth_at(cell);
    if (std::isnan(truth[0])) return;
    heard.push_back({{offers.begin(), offers.end()}});
    for (Offer& offer : heard.back().offers) offer.motion -= truth;
  };
  const double error = error_of(trial) + kLeastErrorPx;
  vote_listener = nullptr;

  const cv::Size grid = cell_grid(trial.truth.size());
  int known = 0;
  for (int i = 0; i < grid.area(); ++i) {
    known += static_cast<int>(!std::isnan(truth_at({i % grid.width, i / grid.width})[0]));
  }
  double stakes = 0;
  for (const Lesson& lesson : heard) stakes += stake_of(lesson);
  std::vector<Lesson> drawn;
  for (Lesson& lesson : heard) {
    const double chance = std::min(count * stake_of(lesson) / stakes, 1.0);
    if (!(random.uniform(0.0, 1.0) < chance)) continue;
    lesson.weight = static_cast<float>(1 / (chance * known * error));
    drawn.push_back(std::move(lesson));
  }
  return drawn;
}

}  // namespace

std::vector<Lesson> draw_lessons(const std::vector<Trial>& trials, int count, int seed) {
  std::vector<std::vector<Lesson>> parts(trials.size());
  in_parallel(trials.size(), [&](int i) {
    parts[i] = lessons_of(mirrored(trials[i], (i + seed) % kMirrorings),
                          count / static_cast<double>(trials.size()), cv::RNG(seed * 9973 + i + 1));
  });
  std::vector<Lesson> lessons;
  for (std::vector<Lesson>& part : parts) std::ranges::move(part, std::back_inserter(lessons));
  return lessons;
}

}  // namespace geoflow::bench
