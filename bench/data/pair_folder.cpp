#include "bench/data/pair_folder.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <string_view>

#include "bench/report/progress.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/io.h"

namespace geoflow::bench {
namespace {

constexpr const char* kFrame1 = "frame1.png";
constexpr std::array<std::string_view, 3> kPresets = {"sintel", "kitti", "middlebury"};

Case with_matches(Case pair, const Path& file) {
  constexpr std::string_view kSuffix = "-matches";
  pair.matches = file;
  pair.matcher = file.stem();
  if (pair.matcher.ends_with(kSuffix)) {
    pair.matcher.resize(pair.matcher.size() - kSuffix.size());
    const Path own_edges = if_exists(file.parent_path() / (pair.matcher + "-edges.bin"));
    if (!own_edges.empty()) pair.edges = own_edges;
  }
  return pair;
}

void add_pair(const Path& folder, Cases& found) {
  const Case pair = read_pair_folder(folder);
  if (pair.truth.empty() || if_exists(pair.frame2).empty()) {
    found.notes.push_back(pair.pair + " is left out: it lacks frame2.png or the true flow.");
    return;
  }
  const size_t before = found.cases.size();
  for (const Path& file : list_folder(folder)) {
    if (file.extension() == ".txt") found.cases.push_back(with_matches(pair, file));
  }
  if (found.cases.size() == before) found.cases.push_back(pair);
}

}  // namespace

Case read_pair_folder(const Path& folder) {
  Case pair;
  pair.pair = folder.filename();
  pair.sequence = pair.pair.substr(0, pair.pair.rfind('-'));
  pair.data_set = {pair.pair.begin(),
                   std::find_if_not(pair.pair.begin(), pair.pair.end(),
                                    [](unsigned char c) { return std::isalpha(c); })};
  if (pair.data_set.empty()) pair.data_set = "other";
  if (std::count(kPresets.begin(), kPresets.end(), pair.data_set) > 0) pair.preset = pair.data_set;
  pair.frame1 = folder / kFrame1;
  pair.frame2 = folder / "frame2.png";
  pair.edges = if_exists(folder / "edges.bin");
  pair.truth = if_exists(folder / "truth.flo");
  if (pair.truth.empty()) pair.truth = if_exists(folder / "truth.png");
  pair.visible_truth = if_exists(folder / "truth_noc.png");
  pair.occlusions = if_exists(folder / "occlusions.png");
  return pair;
}

Cases read_pair_folders(const Path& root) {
  Cases found;
  for (const Path& entry : list_folder(root)) {
    if (entry.filename() == kFrame1) add_pair(std::filesystem::canonical(root), found);
    if (!if_exists(entry / kFrame1).empty()) add_pair(entry, found);
  }
  if (found.cases.empty()) {
    throw Error(root.string() +
                ": no pair here; give it folders that hold frame1.png, frame2.png and truth.flo");
  }
  return found;
}

std::vector<Matcher> simulated_matchers() {
  return {{"dense", kDenseMatches}, {"sparse", kSparseMatches}};
}

std::vector<Case> write_scene(const Path& folder, const SceneOptions& options,
                              const std::vector<Matcher>& matchers) {
  const Scene scene = make_scene(options);
  make_folder(folder);
  write_edges(folder / "edges.bin", scene.edges);
  write_flow(folder / "truth.flo", scene.truth);
  write_image(folder / "occlusions.png", scene.occluded);
  const Case pair = read_pair_folder(std::filesystem::absolute(folder));
  write_image(pair.frame1, scene.frame1);
  write_image(pair.frame2, scene.frame2);

  std::vector<Case> cases;
  for (const Matcher& matcher : matchers) {
    cases.push_back(with_matches(pair, pair.frame1.parent_path() / (matcher.name + ".txt")));
    write_matches(cases.back().matches, make_matches(scene, matcher.style, options.seed));
  }
  return cases;
}

void write_scenes(const Path& root, int count, SceneOptions first,
                  const std::vector<Matcher>& matchers) {
  Progress progress(count);
  for (int i = 0; i < count; ++i, ++first.seed) {
    const std::string name = "generated-" + std::to_string(first.seed);
    progress.begin(name);
    write_scene(root / name, first, matchers);
  }
}

void write_matches(const Path& path, const std::vector<cv::Vec4f>& matches) {
  std::string text;
  std::array<char, 32> digits = {};
  for (const cv::Vec4f& match : matches) {
    for (const float number : match.val) {
      const double hundredths = std::round(number * 100.0) / 100;
      text.append(digits.begin(), std::to_chars(digits.begin(), digits.end(), hundredths).ptr);
      text += ' ';
    }
    text.back() = '\n';
  }
  write_file(path, text);
}

void write_edges(const Path& path, const cv::Mat& edges) {
  OutputFile file(path);
  file.write(edges);
  file.commit();
}

void write_image(const Path& path, const cv::Mat& image) {
  OutputFile file(path);
  geoflow::write_image(file, image);
}

}  // namespace geoflow::bench
