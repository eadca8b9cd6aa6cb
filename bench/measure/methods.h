#pragma once

#include <string>
#include <vector>

namespace geoflow::bench {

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

// Each of our methods also exists with these suffixes.
constexpr const char* kOneThread = "-one-thread";
constexpr const char* kAvx2 = "-avx2";
// The two processes of the default method also exist with this one.
constexpr const char* kNoEdges = "-no-edges";

/// The word before each time that geoflow-bench-call prints.
constexpr const char* kCallTimeLabel = "seconds";

enum class Program { ours, original, floor, call };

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

  const char* timing() const { return program == Program::call ? "call" : "process"; }
};

/// In the order of the reports.
std::vector<Contender> all_contenders();

/// Those with the given names, or all if there is none. Throws Error on an unknown
/// name. The AVX2 variants are left out unless this processor would otherwise use a wider set.
std::vector<Contender> choose_contenders(const std::vector<std::string>& names);

}  // namespace geoflow::bench
