#include "geoflow/refine/variational.h"

#include <atomic>
#include <cmath>
#include <vector>

#include "geoflow/refine/calibration.h"
#include "geoflow/refine/linearise.h"
#include "geoflow/refine/relax.h"
#include "geoflow/refine/smoothness.h"
#include "geoflow/refine/tuning.h"
#include "geoflow/refine/warp.h"

namespace geoflow {
namespace {

/// Shorter bands would spend most of their time on their neighbours' rows.
constexpr int kFewestBandRows = 32;

struct Problem {
  InstructionSet set;
  const Luminance& frame1;
  const Luminance& frame2;
  Plane<uint16_t> stiffness;
  Energy energy;
  FlowSlopes slopes;
  ExposureTransfer exposure;
  Plane<float> trust;  ///< A row for each row of cells, or one for all.
  int stages;          ///< Half sweeps: each updates the red or the black pixels.
};

/// For every second pixel.
Plane<float> trust_rows(Context& context, const Plane<float>& cells, int width) {
  Plane<float> rows(context.arena, half_width(width), std::max(cells.height(), 1));
  for_each_row(context, rows.height(), [&](int y) {
    float* row = rows[y];
    if (cells.empty()) return static_cast<void>(std::fill_n(row, rows.width(), 1.0F));
    const float* cell = cells[y];
    for (int x = 0, count = cells.width(); x < count; ++x) row[2 * x] = row[2 * x + 1] = cell[x];
  });
  return rows;
}

/// One thread's rows. A whole warp passes over them once, as a wavefront: each half sweep follows
/// one row behind the one before it, so the equations never leave the cache. The band also solves
/// as many of its neighbours' rows as can reach its own, which makes the result independent of
/// where the bands end.
class Band {
 public:
  Band(Arena& arena, const Problem& problem, cv::Mat& flow, int begin, int end)
      : problem_(problem),
        flow_(flow),
        stages_(problem.stages),
        begin_(begin),
        end_(end),
        halo_(Plane<float>::uninitialised(arena, 2 * flow.cols,
                                          begin - first_read() + last_read() - end + 1)),
        warped_(arena, flow.cols, warped::kFields, 5),
        links_(arena, flow.cols, links::kFields, 2),
        equations_(arena, flow.cols, equations::kFields, stages_ + 2) {}

  /// Copies the neighbours' rows, before any band changes them.
  void copy_halo() {
    for (int y = first_read(); y <= last_read(); ++y) {
      if (y < begin_ || y >= end_) std::copy_n(flow_.ptr<float>(y), halo_.width(), old_flow(y));
    }
  }

  /// Returns how many of its rows have not settled.
  int run_warp() {
    int moving = 0;
    const InstructionSet set = problem_.set;
    const int top = std::max(begin_ - stages_, 0);
    int next_warped = first_read();
    // Above the image there is no row to link to, only one left from the previous warp.
    for (const int parity : {0, 1}) {
      std::fill_n(links_[top - 1](links::kDown, parity), half_width(flow_.cols), 0.0F);
    }
    for (int front = top; front < end_ + stages_; ++front) {
      if (front < flow_.rows) {
        for (; next_warped <= std::min(front + 2, last_read()); ++next_warped) {
          warp_row(set, problem_.frame1, problem_.frame2, problem_.exposure, old_flow(next_warped),
                   next_warped, warped_[next_warped]);
        }
        const WarpedWindow window = window_at(front);
        link_row(set, problem_.stiffness, window, problem_.energy.smoothness, front, links_[front]);
        linearise_row(set, flow_.size(), window, problem_.energy, front, links_[front - 1],
                      links_[front], equations_[front]);
      }
      for (int stage = 0; stage < stages_; ++stage) {
        const int y = front - 1 - stage;
        if (y < std::max(begin_ - (stages_ - 1 - stage), 0)) break;
        if (y >= flow_.rows) continue;
        relax_row(set, flow_.cols, (y + stage) % 2, equations_[y - 1], equations_[y],
                  equations_[y + 1]);
      }
      const int done = front - stages_;
      if (done < begin_) continue;
      const float shift = apply_update(set, flow_.cols, equations_[done], flow_.ptr<float>(done));
      moving += static_cast<int>(shift > tuning::kSettledPx);
    }
    return moving;
  }

 private:
  int first_read() const { return std::max(begin_ - stages_ - 2, 0); }
  int last_read() const { return std::min(end_ + stages_ + 1, flow_.rows - 1); }

  float* old_flow(int y) {
    if (y >= begin_ && y < end_) return flow_.ptr<float>(y);
    return halo_[y - first_read() - (y < begin_ ? 0 : end_ - begin_)];
  }

  WarpedWindow window_at(int y) {
    WarpedWindow window{};
    for (int i = 0; i < 5; ++i) window.rows[i] = warped_[std::clamp(y - 2 + i, 0, flow_.rows - 1)];
    for (int field = 0; field < FlowSlopes::kFields; ++field) {
      window.slopes[field] = problem_.slopes.row(static_cast<FlowSlopes::Field>(field), y);
    }
    window.trust = problem_.trust[std::min(y / kCellSize, problem_.trust.height() - 1)];
    return window;
  }

  const Problem& problem_;
  cv::Mat& flow_;
  int stages_;
  int begin_;
  int end_;
  Plane<float> halo_;
  SplitRows<float> warped_;
  SplitRows<float> links_;
  SplitRows<int16_t> equations_;
};

}  // namespace

void refine_variationally(Context& context, const PreparedFrame& frame1,
                          const PreparedFrame& frame2, const cv::Mat& edges,
                          const RefinementOptions& options, cv::Mat& flow,
                          const Plane<float>& trust, bool stops_early) {
  if (options.iterations == 0) return;
  const float sigma = tuning::kSigmaScale * std::sqrt(options.sigma);
  const Luminance &first = frame1.blurred(context, sigma), &second = frame2.blurred(context, sigma);
  const Calibration calibration = calibrate(first, second, flow);
  const float noise = tuning::kFlatNoise * calibration.noise;
  const float smoothness =
      tuning::kAlphaScale * options.alpha +
      tuning::kNoiseSmoothness * calibration.noise_share * (options.gamma + options.delta);
  const Problem problem{
      context.instruction_set,
      first,
      second,
      stiffness(context, first, edges),
      {smoothness, options.gamma, options.delta, tuning::kFlatImage + noise * noise},
      FlowSlopes(context, flow),
      calibration.exposure,
      trust_rows(context, trust, flow.cols),
      2 * std::clamp(options.iterations + 1, tuning::kFewestSweeps, tuning::kSweeps)};

  const int most = flow.rows / kFewestBandRows, count = std::clamp(most, 1, context.pool.size());
  std::vector<Band> bands;
  bands.reserve(count);
  for (int i = 0; i < count; ++i) {
    bands.emplace_back(context.arena, problem, flow, flow.rows * i / count,
                       flow.rows * (i + 1) / count);
  }
  const int sure = options.iterations - (stops_early ? tuning::kSpareWarps : 0);
  for (int done = 1; done <= options.iterations; ++done) {
    std::atomic<int> moving = 0;
    context.pool.run(
        count, [&](int i) { bands[i].copy_halo(); }, most);
    context.pool.run(
        count, [&](int i) { moving += bands[i].run_warp(); }, most);
    if (done >= sure && 3 * moving < 2 * flow.rows) break;
  }
}

}  // namespace geoflow
