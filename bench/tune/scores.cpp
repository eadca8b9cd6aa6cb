#include "bench/tune/scores.h"

#include <cmath>
#include <map>
#include <opencv2/core.hpp>

namespace geoflow::bench {

std::vector<Score> score(const std::vector<Trial>& trials, int mirrorings) {
  std::vector<Score> scores(trials.size() * mirrorings);
  in_parallel(scores.size(), [&](int i) {
    const Trial& trial = trials[i / mirrorings];
    scores[i] = {trial.name(), trial.stage + ' ' + trial.group + ' ' + trial.matcher,
                 error_of(mirrored(trial, i % mirrorings)), trial.baseline};
  });
  return scores;
}

std::string summary_of(const std::vector<Score>& scores) {
  struct Sums {
    double errors = 0, baselines = 0, logarithms = 0, worst = 0;
    int count = 0;
  };
  std::map<std::string, Sums> groups;
  for (const Score& one : scores) {
    for (Sums* sums : {&groups[one.group], &groups["whole set"]}) {
      sums->errors += one.error;
      sums->baselines += one.baseline;
      sums->logarithms += std::log(one.error / one.baseline);
      sums->worst = std::max(sums->worst, one.error / one.baseline);
      ++sums->count;
    }
  }
  std::string text;
  for (const auto& [name, sums] : groups) {
    text += cv::format("%-38s mean %.3f  typical %.3f  worst %.2f\n", name.c_str(),
                       sums.errors / sums.baselines, std::exp(sums.logarithms / sums.count),
                       sums.worst);
  }
  return text;
}

}  // namespace geoflow::bench
