#include "geoflow/fill.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "cli/command.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/inputs/sparse.h"
#include "geoflow/io.h"

namespace geoflow::cli {
namespace {

/// Samples with fractions that span fewer levels of a PNG than this lose visible detail.
constexpr double kFewestLevels = 256;

/// What the known pixels hold, in levels of a PNG. The result stays within their range.
struct Survey {
  Survey(const SparseFile& sparse, const cv::Mat& confidence) {
    const size_t channels = sparse.values.channels();
    for (size_t i = 0; i < sparse.values.total(); ++i) {
      const std::span pixel(sparse.values.ptr<float>() + i * channels, channels);
      if (!std::ranges::all_of(pixel, [](float value) { return std::isfinite(value); })) continue;
      if (!confidence.empty() && confidence.ptr<float>()[i] == 0) continue;
      ++known;
      for (const float value : pixel) add(value * sparse.coding.scale);
    }
  }

  void add(double level) {
    constexpr double kRoundingNoise = 0.01;
    lowest = std::min(lowest, level);
    highest = std::max(highest, level);
    has_fractions = has_fractions || std::abs(level - std::round(level)) > kRoundingNoise;
  }

  size_t known = 0;
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  bool has_fractions = false;
};

void check_fits_png(const std::string& path, const Survey& survey, PngCoding coding) {
  std::ostringstream range;
  range << path << ": the values run from " << survey.lowest << " to " << survey.highest;
  if (survey.lowest <= -0.5 || survey.highest >= coding.largest() + 0.5) {
    range << ", but the PNG holds 0 to " << coding.largest();
    throw Error(range.str() + "; write .npy or .pfm, or change --png-scale");
  }
  if (survey.has_fractions && survey.highest - survey.lowest < kFewestLevels) {
    warn(range.str() + " and are rounded to integers; --png-scale 256 keeps more of them");
  }
}

FillOptions options_of(const Call& call) {
  const bool paper = call.choice("method", {"slanted", "paper"}) == "paper";
  return {.method = paper ? FillMethod::paper : FillMethod::slanted,
          .sigma_r = call.positive_number("sigma-r"),
          .sigma_s = call.positive_number("sigma-s"),
          .threads = call.threads()};
}

int run(const Call& call) {
  const FillOptions options = options_of(call);
  const std::string& output_path = call.text("output");
  call.check_outputs({"output", "support"});

  const cv::Mat guide = read_image(call.operands[0]);
  const std::string& sparse_path = call.operands[1];
  const SparseFile sparse =
      read_sparse(sparse_path, guide.size(), call.positive_number("png-scale").value_or(1),
                  call.number("unknown"), warn);
  cv::Mat confidence;
  if (call.has("confidence")) confidence = read_shares(call.text("confidence"), guide.size());

  const Survey survey(sparse, confidence);
  if (survey.known == 0) {
    throw Error(sparse_path + ": no pixel is known; give at least one, with a confidence above 0");
  }
  if (survey.known == guide.total() && confidence.empty() && !call.has("unknown")) {
    warn(sparse_path + ": every pixel is known; if a value marks the holes, name it by --unknown");
  }
  MapOutput output(output_path, sparse.values.channels());
  if (output.is_png()) check_fits_png(output_path, survey, sparse.coding);
  std::optional<MapOutput> support_output;
  if (call.has("support")) support_output.emplace(call.text("support"), 1);

  cv::Mat support;
  const cv::Mat dense = fill(guide, sparse.values, confidence, options, &support);
  if (support_output) support_output->write(support, {.scale = PngCoding().largest()});
  output.write(dense, sparse.coding);
  return 0;
}

}  // namespace

Command fill_command() {
  return {"fill",
          "Fill in sparse depth, disparity, colour or other values",
          {"GUIDE", "SPARSE"},
          {{"output", "OUT", "the dense values: .npy, .pfm or .png", 'o'},
           {"confidence", "FILE", "each sample's weight in 0-1: .npy, PFM or grey PNG"},
           {"support", "FILE", "also write how well each pixel is supported, in 0-1"},
           {"method", "NAME", "slanted (default) or paper"},
           {"sigma-r", "LEVELS", "colour scale (default: 20; paper: 50)"},
           {"sigma-s", "PIXELS", "spatial scale (default: 100)"},
           {"unknown", "VALUE", "what marks a hole in SPARSE, such as 0 or -1"},
           {"png-scale", "S", "a PNG holds value * S (default: 1; KITTI: 256)"},
           kThreadsOption},
          R"(
GUIDE is the image whose edges the result follows. SPARSE has any number of
channels, and is one of:
  .npy or PFM   NaN and infinity are unknown
  PNG           0 is unknown or, if there are such, the transparent pixels
  text          one point a line: x y value...
A PNG output has 16 bits, unless SPARSE is a PNG of 8.

Examples:
  geoflow fill frame1.png lidar.txt -o depth.png --png-scale 256
  geoflow fill frame1.png holes.npy -o dense.npy --support support.png
  geoflow fill frame1.png scribbles.png -o coloured.png
)",
          run};
}

}  // namespace geoflow::cli
