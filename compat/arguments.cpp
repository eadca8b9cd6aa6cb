#include "compat/arguments.h"

#include <algorithm>
#include <boost/program_options/cmdline.hpp>
#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>
#include <charconv>
#include <cmath>
#include <limits>
#include <optional>
#include <variant>

#include "geoflow/formats/message.h"

namespace geoflow::compat {
namespace {

namespace po = boost::program_options;

/// A flag sets a number or the effort, or does something.
using Effect = std::variant<float*, int*, Effort*, std::function<void()>>;

struct Flag {
  std::vector<const char*> names;
  Effect effect;
  bool whole_number = false;
  bool negative_is_zero = false;

  bool takes_value() const { return !std::holds_alternative<std::function<void()>>(effect); }
};

std::vector<Flag> flags_of(Arguments& arguments) {
  FlowOptions& options = arguments.job.options;
  InterpolationOptions& interpolation = options.interpolation;
  RefinementOptions& refinement = options.refinement;
  const auto preset = [&](const char* name) {
    return Flag{{name}, [name, &options] { apply_preset(name, options); }};
  };
  return {
      {{"nw"}, [&] { interpolation.affine = false; }},
      {{"p", "prefnn"}, &interpolation.outlier_reach, true},
      {{"n", "nn"}, &interpolation.fit_reach, true},
      {{"k"}, &interpolation.edge_firmness},
      {{"i", "iter"}, &refinement.iterations, true, true},
      {{"a", "alpha"}, &refinement.alpha},
      {{"g", "gamma"}, &refinement.gamma},
      {{"d", "delta"}, &refinement.delta},
      {{"s", "sigma"}, &refinement.sigma},
      preset("sintel"),
      preset("kitti"),
      preset("middlebury"),
      {{"paper"}, [&] { interpolation.method = Method::paper; }},
      {{"effort"}, &options.effort},
      {{"fast"}, [&] { options.fast = true; }},
      {{"no-fill-holes"}, [&] { options.fill_holes = false; }},
      {{"threads"}, &options.threads, true},
      {{"upright"}, [&] { arguments.job.orientation = Orientation::upright; }},
      {{"timings"}, [&] { arguments.timings = true; }},
      {{"version"}, [&] { arguments.version = true; }},
      {{"h", "help"}, [&] { arguments.help = true; }},
  };
}

/// The files and the flags, in their order. Every name is a long option that takes one dash or
/// two, so that a misspelt -sintel is not read as -s with a value.
std::vector<po::option> tokenise(const std::vector<std::string>& words,
                                 const std::vector<Flag>& flags) {
  po::options_description description;
  for (const Flag& flag : flags) {
    for (const char* name : flag.names) {
      description.add_options()(name, new po::untyped_value(!flag.takes_value()));
    }
  }
  namespace style = po::command_line_style;
  try {
    return po::command_line_parser(words)
        .options(description)
        .style(style::allow_long | style::long_allow_next | style::long_allow_adjacent |
               style::allow_long_disguise)
        .allow_unregistered()
        .run()
        .options;
  } catch (const po::invalid_command_line_syntax& error) {
    std::string name = error.get_option_name();
    name.replace(0, name.find_first_not_of('-'), 1, '-');
    const bool surplus = error.kind() == po::invalid_syntax::extra_parameter;
    const std::string wanted = name == "-effort" ? "full, fast or fastest" : "a number";
    throw Error(printable(name) +
                (surplus ? " takes no value; leave it out" : " lacks its value; add " + wanted));
  } catch (const po::error& error) {
    throw UsageError(printable(error.what()));
  }
}

/// As the original does, reads the number that the text starts with, and cuts off the fraction of a
/// whole one. Returns the number if that is not what was written.
std::optional<double> set_number(const Flag& flag, std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  if (text.starts_with('+')) text.remove_prefix(1);
  double number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc() || !std::isfinite(number)) {
    throw Error("not a usable number; write one such as 25 or 0.5");
  }
  const double written = number;
  if (flag.whole_number) number = std::trunc(number);
  if (flag.negative_is_zero && number <= 0) number = 0;
  const bool as_written = stop == end && number == written;
  // Beyond this every value is out of range, and conversion would overflow.
  constexpr double kHuge = std::numeric_limits<int>::max();
  number = std::clamp(number, -kHuge, kHuge);
  if (int* const* integer = std::get_if<int*>(&flag.effect)) {
    **integer = static_cast<int>(number);
  } else {
    *std::get<float*>(flag.effect) = static_cast<float>(number);
  }
  return as_written ? std::nullopt : std::optional(number);
}

/// The library's message names its own field before the remedy; users know the flag instead.
void check_range(const FlowOptions& options) {
  try {
    validate(options);
  } catch (const Error& error) {
    const std::string message = error.what();
    throw Error("out of range;" + message.substr(message.find(';') + 1));
  }
}

void apply(const Flag& flag, const po::option& option, FlowJob& job) {
  if (!flag.takes_value()) return std::get<std::function<void()>>(flag.effect)();
  const std::string& value = option.value.at(0);
  const Origin origin(std::string("-") + option.string_key + " " + value);
  try {
    if (Effort* const* effort = std::get_if<Effort*>(&flag.effect)) {
      **effort = effort_named(value);
      return;
    }
    const std::optional<double> taken = set_number(flag, value);
    check_range(job.options);
    if (!taken) return;
    job.warnings.push_back(
        origin.message("read as " + to_text(static_cast<float>(*taken)) + ", as EpicFlow does"));
  } catch (const Error& error) {
    origin.refuse(error.what());
  }
}

}  // namespace

Arguments parse_arguments(const std::vector<std::string>& words) {
  Arguments arguments;
  FlowJob& job = arguments.job;
  std::string* const files[] = {&job.frame1, &job.frame2, &job.edges, &job.matches, &job.output};
  size_t file_count = 0;

  const std::vector<Flag> flags = flags_of(arguments);
  for (const po::option& option : tokenise(words, flags)) {
    const auto flag = std::ranges::find_if(flags, [&](const Flag& candidate) {
      return std::ranges::count(candidate.names, option.string_key) > 0;
    });
    if (flag != flags.end()) {
      apply(*flag, option, job);
      continue;
    }
    const std::string& word = option.original_tokens.at(0);
    if (word.size() > 1 && word[0] == '-') throw UsageError("unknown option " + printable(word));
    if (file_count == std::size(files)) throw UsageError("unexpected argument " + printable(word));
    if (word.empty()) {
      throw Error("file " + std::to_string(file_count + 1) + " has an empty name; give its path");
    }
    *files[file_count++] = word;
  }

  arguments.has_job = file_count == std::size(files);
  if (!arguments.has_job && !arguments.help && !arguments.version) {
    throw UsageError("not enough arguments: " + std::to_string(file_count) + " of the 5 files");
  }
  for (std::string* optional : {&job.frame2, &job.edges, &job.matches}) {
    if (*optional == "-") optional->clear();
  }
  return arguments;
}

std::string usage() {
  return R"(usage: epicflow image1 image2 edges matches outputfile [options]

Turns sparse matches between two images into dense optical flow.

  image1, image2   PNG, JPEG, PPM, PGM, TIFF, BMP, WebP or EXR, of one size;
                   with -iter 0 and matches, image2 may be -
  edges            image1's edges: raw float32 by rows, image, .npy or text;
                   - derives the edges from image1
  matches          text, one match a line: x1 y1 x2 y2; or .npy or .npz;
                   - or an empty list finds them with the built-in matcher
  outputfile       the flow, in Middlebury's .flo format

Options apply from left to right, so a preset overwrites the flags before it.

matching:
  -effort NAME     full (default), fast or fastest
  -fast            the same as -effort fast
  -no-fill-holes   add no matches where the given ones leave large areas empty
interpolation:
  -nw              constant instead of affine models
  -p, -prefnn N    reach of the outlier check; 0 turns it off (25)
  -n, -nn N        reach of a fit; larger is smoother (100)
  -k X             how firmly edges stop a fit (0.8)
  -paper           the geodesic weighted mean of Mozerov, Yang and van de Weijer
refinement:
  -i, -iter N      the most warps; 0 gives the interpolation alone (5)
  -a, -alpha X     weight of smoothness (1)
  -g, -gamma X     weight of gradient constancy (0.71)
  -d, -delta X     weight of colour constancy (0)
  -s, -sigma X     presmoothing of the images (1)
presets:
  -sintel, -kitti, -middlebury
general:
  -threads N       threads to use (0: all that the process is allowed)
  -upright         apply the images' Exif orientation
  -timings         print each stage's time on standard error
  -version         print the version
  -h, -help        print this text
)";
}

}  // namespace geoflow::compat
