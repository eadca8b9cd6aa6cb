#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "bench/data/case.h"
#include "bench/measure/methods.h"
#include "bench/measure/process.h"
#include "bench/report/progress.h"
#include "bench/report/table.h"

namespace geoflow::bench {

struct ContestOptions {
  std::vector<std::string> methods;  ///< Empty is all.
  Path original;                     ///< Empty looks for it under third_party/.
  Path programs = program_folder();
  int rounds = 3;
  double turn_seconds = 0.1;  ///< In each round a contender runs again until this has passed.
  double timeout_seconds = 120;
  /// For `script`: a shell command that prints the matches between the frames "$1" and "$2".
  std::string matcher = {};
};

/// What one contender did on one case. A figure that does not apply is NaN.
struct Result {
  Contender contender;
  std::string failure = {};  ///< Empty on success.
  double error = NAN;        ///< Mean endpoint error, in pixels.
  double visible_error = NAN;
  double outlier_percent = NAN;
  double pixels = NAN;           ///< Those with known truth, over which the errors are taken.
  double mask_f1 = NAN;          ///< Of the occlusion mask, over the pixels with known truth.
  double confidence_area = NAN;  ///< These three are as in ConfidenceScore.
  double mean_confidence = NAN;
  double share_within_1px = NAN;
  double seconds = NAN;  ///< The median of `times`.
  double peak_bytes = NAN;
  std::vector<double> times = {};
  cv::Mat flow = {};  ///< Kept unless the contender is a variant.
};

/// The results of all contenders on one case.
struct Outcome {
  Case test_case;
  cv::Size size;
  std::vector<Result> results;

  /// That of the named contender; null if it did not take part.
  const Result* find(const std::string& name) const;
  /// A figure of the named contender; NaN if it failed or did not take part.
  double figure(const std::string& name, double Result::*field) const;
};

/// Runs contenders in turn, each in a child process, and measures their time, memory and error.
class Contest {
 public:
  /// Throws Error if an option is wrong.
  explicit Contest(ContestOptions options);

  const std::vector<Contender>& contenders() const { return contenders_; }

  /// The number of steps that run() announces for each case.
  size_t steps() const { return contenders_.size() * options_.rounds; }

  /// Paragraphs on how the figures come about, and on what is missing.
  std::vector<std::string> notes() const;

  /// Each round passes over all the cases and contenders, so that a change in the machine's speed
  /// meets them alike. A contender that crashes, hangs or writes no valid flow gets a `failure`.
  /// A contender that reads no matches keeps its result in `earlier`, if that is of the same pair.
  /// A method that does not run gets its recorded error, where the case has one.
  std::vector<Outcome> run(const std::vector<Case>& cases, Progress& progress,
                           const Outcome& earlier = {}) const;

 private:
  Command command(const Contender& contender, const Case& test_case, const Path& output) const;
  void take_turn(const Case& test_case, const Truth& truth, Result& result) const;

  ContestOptions options_;
  std::vector<Contender> contenders_;
  bool lacks_original_ = false;
  ScratchFolder scratch_;
};

/// One row for each result: the content of results.csv.
Table results_table(const std::vector<Outcome>& outcomes);

/// One row for each result that has a failure.
Table failures_table(const std::vector<Outcome>& outcomes);

}  // namespace geoflow::bench
