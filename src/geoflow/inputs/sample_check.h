#pragma once

/// Whether samples are plausible, as a whole.

#include <cmath>
#include <opencv2/core/mat.hpp>
#include <span>

#include "geoflow/inputs/sparse.h"
#include "geoflow/options.h"

namespace geoflow {

/// What the known pixels hold, times `scale`.
struct SampleSurvey {
  SampleSurvey(const cv::Mat& values, const cv::Mat& confidence, const FillOptions& options,
               double scale);

  size_t known = 0;
  double lowest = HUGE_VAL;
  double second_lowest = HUGE_VAL;  ///< Of the values that differ from it.
  double highest = -HUGE_VAL;
  double second_highest = -HUGE_VAL;
  bool has_fractions = false;

 private:
  void add(double value);
};

/// Refuses samples that are neither of the guide's size nor a smaller map of its shape.
void check_sample_size(const cv::Mat& values, cv::Size guide, const Origin& origin);

/// Refuses samples of which none is known, and warns of a value that seems to mark holes.
/// `marks_were_named` says that the user has thought of those.
void check_samples(const SparseFile& sparse, const cv::Mat& confidence, cv::Size guide,
                   const FillOptions& options, bool marks_were_named, const Origin& origin);

struct FillInputs {
  cv::Mat guide;       ///< As as_frame() gives it.
  cv::Mat values;      ///< As as_samples() gives them.
  cv::Mat confidence;  ///< As as_shares() gives it.
};

/// The arguments of fill(), judged as files are. What needs no change is not copied. Without a
/// `warn`, the samples' values are not looked at.
FillInputs as_fill_inputs(const FillInputs& given, const FillOptions& options, const Warn& warn,
                          std::span<const float> unknown = {});

}  // namespace geoflow
