#pragma once

#include <string>
#include <vector>

namespace geoflow::bench {

// From matches.
constexpr const char* kGeoflow = "geoflow";
constexpr const char* kInterpolation = "geoflow-interpolation";
constexpr const char* kInterpolationCall = "geoflow-interpolation-call";
constexpr const char* kPaper = "paper";
constexpr const char* kPaperCall = "paper-call";
constexpr const char* kEpicflow = "epicflow";
constexpr const char* kEfi = "efi";
constexpr const char* kEdgeAware = "opencv-edge-aware";
constexpr const char* kRic = "opencv-ric";
constexpr const char* kFloor = "floor";

// From the two frames alone.
constexpr const char* kFrames = "geoflow-frames";
constexpr const char* kFramesCall = "geoflow-frames-call";
constexpr const char* kPushCall = "geoflow-push-call";
constexpr const char* kFast = "geoflow-fast";
constexpr const char* kFastCall = "geoflow-fast-call";
constexpr const char* kFastPushCall = "geoflow-fast-push-call";
constexpr const char* kFastest = "geoflow-fastest";
constexpr const char* kFastestPushCall = "geoflow-fastest-push-call";
constexpr const char* kBothWaysCall = "geoflow-both-ways-call";
constexpr const char* kMaskCall = "geoflow-mask-call";  ///< Its result is the occlusion mask.
/// It also writes the confidence, to its output's name plus kConfidenceSuffix.
constexpr const char* kConfidenceCall = "geoflow-confidence-call";
constexpr const char* kConfidenceSuffix = ".pfm";
constexpr const char* kScript = "script";  ///< The user's matcher, and then the original.
constexpr const char* kDisFast = "opencv-dis-fast";
constexpr const char* kDisMedium = "opencv-dis-medium";
constexpr const char* kDeepFlow = "opencv-deepflow";
constexpr const char* kRlof = "opencv-rlof";

// Each of our methods also exists with these suffixes, and DIS with the first.
constexpr const char* kOneThread = "-one-thread";
constexpr const char* kAvx2 = "-avx2";
// The two processes of the default method also exist with this one.
constexpr const char* kNoEdges = "-no-edges";

/// The word before each time that geoflow-bench-call prints.
constexpr const char* kCallTimeLabel = "seconds";

/// `recorded` runs nothing: its errors come with the cases.
enum class Program { ours, original, script, floor, call, recorded };

/// One way to get from a case's files to its flow.
struct Contender {
  std::string name;
  Program program;
  std::vector<std::string> flags = {};  ///< After the preset. For a call, the function's name.
  bool ours = true;
  /// A variant of another contender. It is left out of the pictures and the tables of errors.
  bool is_variant = false;
  int threads = 0;  ///< 0 is all.
  bool avx2 = false;
  bool reads_edges = true;
  bool reads_matches = true;

  bool is_process() const { return program != Program::call && program != Program::recorded; }
  const char* timing() const {
    if (program == Program::recorded) return "recorded";
    return is_process() ? "process" : "call";
  }
};

/// In the order of the reports.
std::vector<Contender> all_contenders();

/// Those with the given names, or all if there is none. Throws Error on an unknown
/// name. The AVX2 variants are left out unless this processor would otherwise use a wider set.
std::vector<Contender> choose_contenders(const std::vector<std::string>& names);

}  // namespace geoflow::bench
