// geoflow-bench: reads the command line and calls one benchmark.

#include <boost/program_options.hpp>
#include <iostream>
#include <opencv2/core.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "bench/data/pair_folder.h"
#include "bench/fill/depth_benchmark.h"
#include "bench/fill/disparity_benchmark.h"
#include "bench/flow/demo.h"
#include "bench/flow/flow_benchmark.h"
#include "bench/flow/scaling.h"
#include "geoflow/core/limits.h"
#include "geoflow/error.h"
#include "geoflow/flow.h"
#include "geoflow/formats/message.h"

namespace geoflow::bench {
namespace {

namespace po = boost::program_options;

constexpr int kMostCount = 1'000'000;
constexpr double kMostSeconds = 1e6;

/// The options of one subcommand. Each is bound to a variable, whose value is the default.
class Options {
 public:
  Options(std::vector<std::string> words, const std::string& usage)
      : words_(std::move(words)), known_(usage + "\n\nOptions", 100) {
    known_.add_options()("help,h", "print this text");
  }

  template <class Text>
  void text(const char* name, const char* meaning, Text& value, const char* help,
            bool required = false) {
    auto* semantic = po::value<std::string>()->value_name(meaning)->notifier(
        [&value, name](const std::string& given) {
          if (given.empty()) throw Error(std::string("--") + name + " is empty; give it a value");
          value = given;
        });
    known_.add_options()(name, required ? semantic->required() : semantic, help);
  }

  template <class Number>
  void number(const char* name, Number& value, double least, double most, const char* help) {
    const auto check = [=](Number given) {
      if (given >= least && given <= most) return;
      throw Error(cv::format("--%s is out of range; give %.10g to %.10g", name, least, most));
    };
    const std::string shown = cv::format("%g", static_cast<double>(value));
    known_.add_options()(
        name, po::value(&value)->value_name("N")->default_value(value, shown)->notifier(check),
        help);
  }

  void size(const char* name, cv::Size& value, const char* help) {
    const auto read = [&value, name](const std::string& given) {
      std::istringstream text(given);
      if (!(text >> value.width) || text.get() != 'x' || !(text >> value.height) || !text.eof() ||
          std::min(value.width, value.height) < 1 ||
          std::max(value.width, value.height) > kMaxSide) {
        throw Error(std::string("--") + name + ": '" + given +
                    "' is no size; write it like 1024x436");
      }
    };
    const std::string shown = cv::format("%dx%d", value.width, value.height);
    known_.add_options()(
        name, po::value<std::string>()->value_name("WxH")->default_value(shown)->notifier(read),
        help);
  }

  /// Sets the variables, or prints the help and returns false.
  bool parse() {
    const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
    po::store(po::command_line_parser(words_).options(known_).positional({}).style(style).run(),
              values_);
    if (values_.count("help") > 0) {
      std::cout << known_;
      return false;
    }
    po::notify(values_);
    return true;
  }

  bool given(const char* name) const {
    return values_.count(name) > 0 && !values_[name].defaulted();
  }

 private:
  std::vector<std::string> words_;
  po::options_description known_;
  po::variables_map values_;
};

void add_out(Options& options, Path& out) {
  options.text("out", "DIR", out, "the folder to write to (required)", true);
}

/// Adds the options that all timed benchmarks share, and parses.
bool parse_with_contest(Options& options, ContestOptions& contest, Path& out) {
  std::string methods;
  options.text("epicflow", "PATH", contest.original,
               "the original's binary; third_party/epicflow-static is found by itself");
  options.text("matcher", "COMMAND", contest.matcher,
               "for the method script, which runs it and then the original: a shell command that "
               "prints the matches of the frames \"$1\" and \"$2\"");
  options.text("methods", "A,B", methods,
               "from matches: geoflow, geoflow-interpolation, paper, geoflow-interpolation-call, "
               "paper-call, floor, epicflow, efi, opencv-edge-aware, opencv-ric. From two frames: "
               "geoflow-frames, geoflow-fast, each also with -call at its end; "
               "geoflow-fastest, geoflow-push-call, geoflow-fast-push-call, "
               "geoflow-fastest-push-call, geoflow-both-ways-call, geoflow-mask-call, "
               "geoflow-confidence-call, script, opencv-dis-fast, "
               "opencv-dis-medium, opencv-deepflow, opencv-rlof. Ours also run with -one-thread or "
               "-avx2 at the end, and the first two with -no-edges");
  options.number("repeat", contest.rounds, 1, kMostCount,
                 "rounds, in each of which every method has a turn");
  options.number("turn", contest.turn_seconds, 0, kMostSeconds,
                 "seconds for which a method runs again in its turn");
  options.number("timeout", contest.timeout_seconds, 0.001, kMostSeconds,
                 "seconds after which a run has failed");
  add_out(options, out);
  if (!options.parse()) return false;
  std::istringstream list(methods);
  for (std::string name; std::getline(list, name, ',');) contest.methods.push_back(name);
  return true;
}

void add_scene(Options& options, SceneOptions& scene) {
  options.size("size", scene.size, "of the frames");
  options.number("seed", scene.seed, 1, 1e9, "decides the layers and their motion");
  options.number("speed", scene.speed, 0, 100, "scales all motion");
}

void flow_command(Options& options) {
  FlowBenchmarkOptions flow;
  options.text(
      "pairs", "DIR", flow.pairs,
      "pair folders: frame1.png, frame2.png, truth.flo or truth.png, edges.bin, MATCHER.txt; "
      "or a folder whose reference.tsv lists them");
  options.text("encoding", "NAME", flow.encoding,
               "with --pairs: that of truth.png; kitti, vkitti, tartanair or dsec");
  options.text("sintel", "ROOT", flow.sintel, "MPI Sintel, as it unpacks");
  options.text("pass", "NAME", flow.pass, "with --sintel: clean, final (the default) or both");
  options.text("kitti2012", "ROOT", flow.kitti_2012, "KITTI 2012, as it unpacks");
  options.text("kitti2015", "ROOT", flow.kitti_2015, "KITTI 2015, as it unpacks");
  options.text("middlebury", "ROOT", flow.middlebury, "the folder of other-data and other-gt-flow");
  options.text("matches", "DIR", flow.matches,
               "for those four: alley_1/frame_0001.txt, 000000_10.txt, Venus/frame10.txt and so "
               "on; else our matcher makes them");
  options.text("edges", "DIR", flow.edges, "the same for edge maps, such as 000000_10.bin");
  options.text("only", "REGEX", flow.only, "keep the cases whose \"PAIR MATCHER\" it matches");
  options.text("preset", "NAME", flow.preset,
               "sintel, kitti, middlebury or none; else each data set's own");
  options.number("pictures", flow.pictures, 0, kMostCount, "the most cases to show as pictures");
  if (!parse_with_contest(options, flow.contest, flow.out)) return;
  if (options.given("pass") && !options.given("sintel")) {
    throw Error("--pass needs --sintel; among pair folders choose with --only");
  }
  if (options.given("encoding") && !options.given("pairs")) {
    throw Error("--encoding needs --pairs; the other data have their own");
  }
  run_flow_benchmark(flow);
}

void density_command(Options& options) {
  ScalingOptions scaling;
  options.size("size", scaling.size, "of the generated scene");
  if (parse_with_contest(options, scaling.contest, scaling.out)) run_density_benchmark(scaling);
}

void size_command(Options& options) {
  ScalingOptions scaling;
  options.size("size", scaling.size, "of the first scene; the second has nine times its pixels");
  options.size("largest", scaling.largest, "the size of the third scene");
  if (parse_with_contest(options, scaling.contest, scaling.out)) run_size_benchmark(scaling);
}

void disparity_command(Options& options) {
  Path stereo;
  Path out;
  options.text("stereo", "DIR", stereo,
               "scene folders: image.png, and a 16-bit disparity.png of 256 times the disparity, 0 "
               "for unknown (required)",
               true);
  add_out(options, out);
  if (options.parse()) run_disparity_benchmark(stereo, out);
}

void depth_command(Options& options) {
  DepthBenchmarkOptions depth;
  options.text("scans", "DIR", depth.scans,
               "scene folders: image.png, and a 16-bit sparse.png and truth.png of 256 times the "
               "distance, 0 for unknown");
  options.text("stereo", "DIR", depth.stereo, "scene folders as for `disparity`, to shrink");
  options.size("size", depth.size, "of the generated scenes, which run if no folder is given");
  add_out(options, depth.out);
  if (options.parse()) run_depth_benchmark(depth);
}

void scenes_command(Options& options) {
  SceneOptions scene;
  MatchStyle style;
  int count = 1;
  Path out;
  add_scene(options, scene);
  options.number("count", count, 1, kMostCount, "scenes, with one seed after the other");
  options.number("density", style.density, 1e-9, 1,
                 "matches a pixel. This or any of the next three gives one custom.txt in place of "
                 "dense.txt and sparse.txt");
  options.number("noise", style.noise_px, 0, kMaxSide, "of the matches, in pixels");
  options.number("quantum", style.quantum_px, 0, kMaxSide,
                 "round their vectors to multiples of this");
  options.number("wrong", style.wrong_share, 0, 1, "the share of wrong matches");
  add_out(options, out);
  if (!options.parse()) return;
  const bool custom = options.given("density") || options.given("noise") ||
                      options.given("quantum") || options.given("wrong");
  write_scenes(out, count, scene,
               custom ? std::vector<Matcher>{{"custom", style}} : simulated_matchers());
}

void demo_command(Options& options) {
  SceneOptions scene;
  Path out;
  add_scene(options, scene);
  add_out(options, out);
  if (options.parse()) run_demo(program_folder(), scene, out);
}

struct Subcommand {
  const char* name;
  const char* purpose;
  void (*run)(Options&);
};
constexpr Subcommand kSubcommands[] = {
    {"flow",
     "Error, time and memory of ours and the peers, on a benchmark, pair folders or generated "
     "scenes.",
     flow_command},
    {"density", "Time against the density of the matches.", density_command},
    {"size", "Time and memory against the size of the frames.", size_command},
    {"disparity", "The paper's experiments on sampled disparity maps.", disparity_command},
    {"depth", "Error and time of fill on scans, and on small and noisy maps.", depth_command},
    {"scenes", "Writes generated scenes as pair folders.", scenes_command},
    {"demo", "Computes flow from the two frames of a generated scene, and draws the result.",
     demo_command},
};

void run(const std::vector<std::string>& words) {
  const std::string first = words.empty() ? "" : words[0];
  for (const Subcommand& subcommand : kSubcommands) {
    if (first != subcommand.name) continue;
    Options options(
        {words.begin() + 1, words.end()},
        "Usage: geoflow-bench " + first + " [options] --out DIR\n" + subcommand.purpose);
    subcommand.run(options);
    return;
  }
  if (first == "--version") {
    std::cout << "geoflow-bench " << version() << '\n';
  } else if (first == "--help" || first == "-h") {
    std::cout << "Usage: geoflow-bench COMMAND [options] --out DIR\n\n";
    for (const Subcommand& subcommand : kSubcommands) {
      std::cout << cv::format("  %-10s %s\n", subcommand.name, subcommand.purpose);
    }
    std::cout << "\n`geoflow-bench COMMAND --help` lists a command's options. For example:\n"
                 "  geoflow-bench flow --sintel MPI-Sintel-complete --epicflow ./epicflow-static "
                 "--out report\n";
  } else {
    throw Error((first.empty() ? "no command" : "unknown command '" + first + "'") +
                "; see geoflow-bench --help");
  }
}

}  // namespace
}  // namespace geoflow::bench

int main(int argc, char** argv) {
  namespace bench = geoflow::bench;
  std::string message;
  try {
    bench::catch_interrupts();
    bench::run({argv + 1, argv + argc});
    bench::flush_output();
    return 0;
  } catch (const boost::program_options::error& error) {
    message = std::string(error.what()) + "; see geoflow-bench " + argv[1] + " --help";
  } catch (const std::bad_alloc&) {
    message = "out of memory; use smaller frames or fewer methods";
  } catch (const std::exception& error) {
    message = error.what();
  }
  std::cerr << "geoflow-bench: " << geoflow::printable(message) << '\n';
  return 1;
}
