#include "compat/deepmatching/arguments.h"

#include <algorithm>
#include <cmath>

#include "compat/words.h"
#include "geoflow/core/limits.h"
#include "geoflow/formats/message.h"

namespace geoflow::compat::deepmatching {
namespace {

constexpr std::string_view kIgnoredSwitches[] = {"-png_settings", "-jpg_settings",
                                                 "-improved_settings"};
constexpr std::string_view kIgnoredValues[] = {
    "-hog.presm",  "-hog.midsm",   "-hog.postsm",  "-hog.sig", "-hog.ninth",
    "-hog.nrmpix", "-nlpow",       "-mem",         "-overlap", "-subref",
    "-min_level",  "-maxima_mode", "-scoring_mode"};

/// DeepMatching tries rotations in these steps, and each tolerates this much either side.
constexpr float kStepDegrees = 45;
constexpr float kToleranceDegrees = 20;

class Parser {
 public:
  explicit Parser(const std::vector<std::string>& words) : words_(words) {
    matching_ = {.spacing = spacing_of(1), .max_zoom = 5, .min_angle = 0, .max_angle = 360};
  }

  Arguments parse() {
    std::vector<std::string> images;
    while (!words_.done()) {
      if (words_.at_option()) {
        take_option(words_.next_option());
      } else {
        images.push_back(words_.next());
      }
    }
    if (arguments_.help || arguments_.version) return arguments_;
    if (images.size() > 2) throw UsageError("unexpected argument " + printable(images[2]));
    if (images.size() < 2) throw UsageError("not enough arguments: give two images");
    arguments_.job.frame1 = images[0];
    arguments_.job.frame2 = images[1];
    if (!searches_rotation_scale_) {
      matching_.max_zoom = 1;
      matching_.min_angle = matching_.max_angle = 0;
    }
    return arguments_;
  }

 private:
  static int spacing_of(int downscale) { return 4 << downscale; }

  /// DeepMatching's angles run anticlockwise, and the library's clockwise.
  void take_angles(const std::string& option) {
    const auto next_step = [&] {
      return kStepDegrees * std::round(words_.number_of(option, -360, 360) / kStepDegrees);
    };
    const float first = next_step();
    float span = next_step() - first;
    while (span < 0) span += 360;
    const bool is_full_turn = span + kStepDegrees >= 360;
    const float start = std::remainder(-first - span, 360.F);
    matching_.min_angle = is_full_turn ? 0 : start - kToleranceDegrees;
    matching_.max_angle = is_full_turn ? 360 : start + span + kToleranceDegrees;
  }

  void take_option(const std::string& option) {
    if (option == "-h" || option == "-help") {
      arguments_.help = true;
    } else if (option == "-version") {
      arguments_.version = true;
    } else if (option == "-v") {
      arguments_.verbose = true;
    } else if (option == "-out") {
      arguments_.output = words_.value_of(option);
    } else if (option == "-nt") {
      arguments_.job.options.threads = words_.integer_of(option, 0, kMaxThreads);
    } else if (option == "-downscale" || option == "-R") {
      matching_.spacing = spacing_of(words_.integer_of(option, 0, 10));
    } else if (option == "-iccv_settings") {
      matching_.spacing = spacing_of(2);
    } else if (option == "-ngh_rad") {
      arguments_.job.max_shift = std::floor(words_.number_of(option, 0, kMaxCoordinate));
    } else if (option == "-resize") {
      const int width = words_.integer_of(option, 1, kMaxSide);
      const int height = words_.integer_of(option, 1, kMaxSide);
      arguments_.job.work_size = Origin(option).checked_size(width, height);
    } else if (option == "-max_scale" || option == "-scale") {
      matching_.max_zoom = words_.number_of(option, 1, 16);
      searches_rotation_scale_ = true;
    } else if (option == "-rot_range" || option == "-rot") {
      take_angles(option);
      searches_rotation_scale_ = true;
    } else if (option == "-effort") {
      arguments_.job.options.effort = effort_named(words_.value_of(option));
    } else if (option == "-fast") {
      arguments_.job.options.fast = true;
    } else if (option == "-upright") {
      arguments_.job.orientation = Orientation::upright;
    } else if (std::ranges::count(kIgnoredValues, option) > 0) {
      words_.value_of(option);
    } else if (std::ranges::count(kIgnoredSwitches, option) == 0) {
      throw UsageError("unknown option " + printable(option));
    }
  }

  Words words_;
  Arguments arguments_;
  MatchOptions& matching_ = arguments_.job.options.matching;
  bool searches_rotation_scale_ = false;
};

}  // namespace

Arguments parse_arguments(const std::vector<std::string>& words) {
  return Parser(words).parse();
}

std::string usage() {
  return R"(usage: deepmatching image1 image2 [options]

Finds matches between two images, which may differ in size, and prints one a
line: x1 y1 x2 y2 score index, in whole pixels. This is geoflow's matcher,
another algorithm behind the interface of DeepMatching.

  -out FILE        write there instead of standard output
  -nt N            threads to use (0: all that the process is allowed)
  -downscale, -R N matches lie 4 * 2^N pixels apart (1)
  -iccv_settings   the same as -downscale 2
  -ngh_rad N       no motion above N pixels along either axis, which with
                   -resize are the resized ones (0: no limit)
  -resize W H      work at this size; the matches are in the images' own pixels
  -effort NAME     full (default); fast or fastest match at 1/2 or 1/4 size
  -fast            the same as -effort fast
  -upright         apply the images' Exif orientation
  -v               report progress on standard error
  -version         print the version
  -h, --help       print this text
either of these turns on the search for a zoom and rotation of the whole image:
  -max_scale, -scale F   the largest zoom (5)
  -rot_range, -rot A B   the angles, in degrees anticlockwise, each rounded to
                         a multiple of 45 (0 360)
accepted without effect:
  -png_settings, -jpg_settings, -improved_settings
  with a value: -hog.presm, -hog.midsm, -hog.postsm, -hog.sig, -hog.ninth,
  -hog.nrmpix, -nlpow, -mem, -overlap, -subref, -maxima_mode, -min_level,
  -scoring_mode
)";
}

}  // namespace geoflow::compat::deepmatching
