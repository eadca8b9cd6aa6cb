#include "compat/deepflow/arguments.h"

#include <algorithm>

#include "compat/words.h"
#include "geoflow/core/limits.h"
#include "geoflow/formats/message.h"

namespace geoflow::compat::deepflow {
namespace {

constexpr std::string_view kSolverOptions[] = {"-e", "-eta", "-minsize", "-inner", "-iter", "-bk"};
constexpr std::string_view kPresets[] = {"-sintel", "-kitti", "-middlebury"};
constexpr float kHeaviestWeight = 1e6F;
constexpr float kWidestSigma = 100;

/// The value of -match, which may be left out.
std::string match_file(Words& words, const std::string& option) {
  const std::string name = words.done() || words.at_option() ? "-" : words.value_of(option);
  return name == "-" ? "/dev/stdin" : name;
}

void take_option(Words& words, Arguments& arguments) {
  const std::string option = words.next_option();
  const auto is = [&](const char* letter, const char* name) {
    return option == letter || option == name;
  };
  FlowJob& job = arguments.job;
  RefinementOptions& refinement = job.options.refinement;
  if (is("-match", "-matchf")) {
    job.matches = match_file(words, option);
  } else if (is("-a", "-alpha")) {
    refinement.alpha = words.number_of(option, 0, kHeaviestWeight);
  } else if (is("-g", "-gamma")) {
    refinement.gamma = words.number_of(option, 0, kHeaviestWeight);
  } else if (is("-d", "-delta")) {
    refinement.delta = words.number_of(option, 0, kHeaviestWeight);
  } else if (is("-s", "-sigma")) {
    refinement.sigma = words.number_of(option, 0, kWidestSigma);
  } else if (is("-b", "-beta")) {
    arguments.uses_matches = words.number_of(option, 0, kHeaviestWeight) > 0;
  } else if (std::ranges::count(kSolverOptions, option) > 0) {
    words.number_of(option);
  } else if (std::ranges::count(kPresets, option) > 0) {
    apply_preset(option.substr(1), job.options);
  } else if (option == "-threads") {
    job.options.threads = words.integer_of(option, 0, kMaxThreads);
  } else if (option == "-effort") {
    job.options.effort = effort_named(words.value_of(option));
  } else if (option == "-fast") {
    job.options.fast = true;
  } else if (option == "-upright") {
    job.orientation = Orientation::upright;
  } else if (option == "-version") {
    arguments.version = true;
  } else if (is("-h", "-help")) {
    arguments.help = true;
  } else {
    throw Error("unknown option " + printable(option) + "; see deepflow2 -help");
  }
}

}  // namespace

Arguments parse_arguments(const std::vector<std::string>& words) {
  Arguments arguments;
  std::vector<std::string> files;
  for (Words left(words); !left.done();) {
    if (left.at_option()) {
      take_option(left, arguments);
    } else {
      files.push_back(left.next());
    }
  }
  if (arguments.help || arguments.version) return arguments;
  if (files.size() > 3) {
    throw Error("unexpected argument " + printable(files[3]) + "; see deepflow2 -help");
  }
  if (files.size() < 3) throw Error("not enough arguments; give image1 image2 output.flo");
  if (std::ranges::count(files, "") > 0) throw Error("a file has an empty name; give its path");
  arguments.job.frame1 = files[0];
  arguments.job.frame2 = files[1];
  arguments.job.output = files[2];
  return arguments;
}

std::string usage() {
  return R"(usage: deepflow2 image1 image2 output.flo [options]

Computes dense optical flow, and writes it in Middlebury's .flo format. This is
geoflow, another algorithm behind the interface of DeepFlow.

Options apply from left to right, so a preset overwrites the flags before it.

  -match, -matchf [FILE]  matches, one a line: x1 y1 x2 y2; without FILE, from
                          standard input. Without matches, the built-in matcher
                          finds some
  -b, -beta X             0 sets the given matches aside
  -a, -alpha X            weight of smoothness (1)
  -g, -gamma X            weight of gradient constancy (0.71)
  -d, -delta X            weight of colour constancy (0)
  -s, -sigma X            presmoothing of the images (1)
  -sintel, -kitti, -middlebury
                          presets
  -effort NAME            full (default), fast or fastest
  -fast                   the same as -effort fast
  -threads N              threads to use (0: all that the process is allowed)
  -upright                apply the images' Exif orientation
  -version                print the version
  -h, --help              print this text
accepted with a value, and without effect:
  -e, -eta, -minsize, -inner, -iter, -bk
)";
}

}  // namespace geoflow::compat::deepflow
