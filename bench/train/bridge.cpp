// The product's matcher, features and fit, for product.py. Arrays are continuous, frames are BGR,
// and a match is a row of x1, y1, x2, y2 and a score.

#include <cmath>

#include "bench/train/fit_gradient.h"
#include "geoflow/interpolate/rounds.h"
#include "geoflow/pipeline/holes.h"
#include "geoflow/pipeline/own_matches.h"

namespace geoflow::train {
namespace {

using Row = cv::Vec<float, 5>;

cv::Mat view_of(int width, int height, int type, void* data) {
  return data != nullptr ? cv::Mat(height, width, type, data) : cv::Mat();
}

int write_rows(const ScoredMatches& found, Row* rows) {
  for (size_t i = 0; i < found.matches.size(); ++i) {
    const cv::Vec4f& m = found.matches[i];
    rows[i] = {m[0], m[1], m[2], m[3], i < found.scores.size() ? found.scores[i] : 0};
  }
  return static_cast<int>(found.matches.size());
}

ScoredMatches read_rows(std::span<const Row> rows) {
  ScoredMatches found;
  for (const Row& row : rows) {
    found.matches.emplace_back(row.val);
    found.scores.push_back(row[4]);
  }
  return found;
}

/// One for each of the trainer's threads, to spare its page faults.
Arena& kept_memory() {
  thread_local Arena arena;
  return arena;
}

struct Interpolation {
  Interpolation(const Both<cv::Mat>& images, const cv::Mat& edges, const ScoredMatches& given)
      : frames{PreparedFrame(images[0]), PreparedFrame(images[1])},
        evidence(gather_evidence(context,
                                 {frames[0], images[1].empty() ? nullptr : &frames[1], edges,
                                  given.matches, given.scores},
                                 true)),
        rounds(context, evidence, {}) {}

  cv::Size grid() const { return rounds.evidence().samples.grid; }

  /// A plane of u and one of v.
  void write_flow(float* flow) {
    const cv::Size grid = this->grid();
    for (int y = 0, i = 0; y < grid.height; ++y) {
      for (int x = 0; x < grid.width; ++x, ++i) {
        const cv::Vec2f base =
            rounds.evidence().samples.reference.at(cell_centre(x), cell_centre(y));
        flow[i] = base[0] + rounds.models().u[y][x];
        flow[grid.area() + i] = base[1] + rounds.models().v[y][x];
      }
    }
  }

  Context context{&kept_memory(), 1};
  Both<PreparedFrame> frames;
  Evidence evidence;
  Rounds rounds;
};

/// Writes a row's channels into cells that lie kFixedFeatures + kRoundFeatures bytes apart.
void interleave(const TensorRow& row, int width, uint8_t* cells) {
  for (int pair = 0; pair < row.channels / 2; ++pair) {
    for (int x = 0; x < width; ++x) {
      std::memcpy(cells + x * (kFixedFeatures + kRoundFeatures) + 2 * pair, row[pair] + x, 2);
    }
  }
}

}  // namespace

extern "C" {

/// Writes the numbers of rounds, coarse rounds, candidates and features, and each layer's shape.
int describe_network(int* numbers) {
  int count = 0;
  for (const int n :
       {kRounds, kCoarseRounds, int{candidate::kCount}, kFixedFeatures + kRoundFeatures})
    numbers[count++] = n;
  for (const LayerShape& shape : layer::kShapes) {
    for (const int n : {shape.side, shape.inputs, shape.outputs}) numbers[count++] = n;
  }
  return count;
}

int match_frames(int width, int height, uint8_t* frame1, uint8_t* frame2, int fast, Row* rows) {
  Context context(&kept_memory(), 1);
  const FlowOptions options = {.fast = fast != 0};
  const PreparedFrame first(view_of(width, height, CV_8UC3, frame1)),
      second(view_of(width, height, CV_8UC3, frame2));
  const Pyramid& from = first.described(context, second.size(), options.fast);
  const Pyramid& to = second.described(context, first.size(), options.fast);
  MatchResult found = PyramidSearch(context, {&from, &to}, from.finest).matches(context, 0);
  found = with_rotation_scale(context, from, to, std::move(found), options.matching);
  complete_matches(context, from, to, options, found);
  return write_rows(std::move(found).joined(), rows);
}

int fill_match_holes(int width, int height, uint8_t* frame1, uint8_t* frame2,
                     const cv::Vec4f* given, int count, int fast, Row* rows) {
  Context context(&kept_memory(), 1);
  ScoredMatches filled = fill_holes(context, PreparedFrame(view_of(width, height, CV_8UC3, frame1)),
                                    PreparedFrame(view_of(width, height, CV_8UC3, frame2)),
                                    Matches(given, count), fast != 0);
  if (filled.matches.empty()) filled.matches.assign(given, given + count);
  return write_rows(filled, rows);
}

/// `frame2` and `edges` may be null. The frames must outlive the result.
Interpolation* open_rounds(int width, int height, uint8_t* frame1, uint8_t* frame2, float* edges,
                           const Row* rows, int count) {
  return new Interpolation(
      {view_of(width, height, CV_8UC3, frame1), view_of(width, height, CV_8UC3, frame2)},
      view_of(width, height, CV_32FC1, edges), read_rows({rows, rows + count}));
}

void close_rounds(Interpolation* work) {
  delete work;
}

void propose_candidates(Interpolation* work, int round, uint8_t* features, float* motions) {
  Candidates candidates = work->rounds.begin(round);
  const cv::Size grid = work->grid();
  Tensor row(work->context.arena, {grid.width, 1}, kRoundFeatures);
  for (int y = 0; y < grid.height;
       ++y, features += grid.width * (kFixedFeatures + kRoundFeatures)) {
    candidates.propose(y, row[0]);
    interleave(work->rounds.features()[y], grid.width, features);
    interleave(row[0], grid.width, features + kFixedFeatures);
    const Plane<float> rows = candidates.motions(work->context.arena, y);
    for (int i = 0; i < rows.height(); ++i) {
      std::copy_n(rows[i], grid.width, motions + i * grid.area() + y * grid.width);
    }
  }
}

void fit_round(Interpolation* work, const float* inputs, float* flow) {
  const cv::Size grid = work->grid();
  Metric metric(work->context, grid, true);
  const auto set = [&](Plane<float>& plane, Input input, const auto& convert) {
    plane = cell_plane(work->context, grid);
    for (int y = 0; y < grid.height; ++y) {
      const float* row = inputs + input * grid.area() + y * grid.width;
      std::transform(row, row + grid.width, plane[y], convert);
    }
  };
  const auto affinity = [](float cost) { return std::exp(-cost); };
  set(metric.data.weight, kLogWeight, [](float logarithm) { return std::exp(logarithm); });
  set(metric.data.u, kU, std::identity());
  set(metric.data.v, kV, std::identity());
  set(metric.affinities.left, kLeftCost, affinity);
  set(metric.affinities.up, kUpCost, affinity);
  set(metric.data.ridge, kRidge, std::identity());
  fit_models(work->context, metric.affinities, metric.data, work->rounds.models());
  work->write_flow(flow);
}

void differentiate_fit(int width, int height, const float* inputs, const float* of_flow,
                       float* of_inputs) {
  fit_gradient({width, height}, inputs, of_flow, of_inputs);
}

void run_rounds(Interpolation* work, const int16_t* parameters, int count, float* result) {
  const Metric metric = work->rounds.run(Parameters(parameters, count));
  work->write_flow(result);
  const cv::Size grid = work->grid();
  for (int y = 0; y < grid.height; ++y) {
    std::copy_n(metric.confidence[y], grid.width, result + 2 * grid.area() + y * grid.width);
  }
}

}  // extern "C"

}  // namespace geoflow::train
