#pragma once

/// Optical flow for many pairs, or for the frames of a video. flow.h says what frames, edges and
/// matches may be.
///
///   geoflow::Estimator estimator;
///   for (cv::Mat frame; video.read(frame);) {
///     const auto result = estimator.push(frame);
///     if (result && result->related) use(result->flow);
///   }

#include <atomic>
#include <opencv2/core/mat.hpp>
#include <optional>

#include "geoflow/options.h"

namespace geoflow {

/// Keeps its threads, its memory and its last frame from one call to the next. Its results have the
/// bits of the functions in flow.h, whatever it computed before. It holds no reference to the
/// caller's matrices, so they may be overwritten once a call has returned.
///
/// A call that throws, as with geoflow::Error on bad input, leaves the estimator as it was.
///
/// Any thread may call it. Calls on one estimator take turns, so `warn` must not call it; for pairs
/// side by side, give each thread its own.
///
/// After fork(), the child may use and destroy an inherited estimator. It starts threads of its
/// own there and, if no call was running at the fork, goes on from the last pushed frame.
class Estimator {
 public:
  Estimator() = default;
  /// Throws if an option is out of range. Threads start with the first pair.
  explicit Estimator(const FlowOptions& options);
  /// `other` keeps its options, and is as after reset(). No call may be running on either.
  Estimator(Estimator&& other) noexcept;
  Estimator& operator=(Estimator&& other) noexcept;
  ~Estimator();

  /// One pair, which does not disturb the sequence of push(). In a loop, it saves work where frame
  /// 1 has the pixels of the last frame 2.
  FlowResult pair(const cv::Mat& frame1, const cv::Mat& frame2, const FlowRequest& request = {},
                  const Warn& warn = {});

  /// The same with the edge map of frame 1, which may be empty, and with matches or std::nullopt.
  /// `frame2` may be empty if there are matches, no refinement and no request.
  FlowResult pair(const cv::Mat& frame1, const cv::Mat& frame2, const cv::Mat& edges,
                  std::optional<Matches> matches, const FlowRequest& request = {},
                  const Warn& warn = {});

  /// The result from the frame that was pushed before to this one, and nothing the first time.
  /// Throws if the two differ in size; call reset() between videos.
  std::optional<FlowResult> push(const cv::Mat& frame, const FlowRequest& request = {},
                                 const Warn& warn = {});

  /// Forgets the last frame, ends the threads and frees the memory.
  void reset();

 private:
  struct State;

  /// The state of this process, made on first use.
  State& state();

  FlowOptions options_;
  std::atomic<State*> state_ = nullptr;
};

}  // namespace geoflow
