#include "geoflow/filter/geodesic_filter.h"

#include <array>

#include "geoflow/filter/scan_row.h"

namespace geoflow {
namespace {

/// The two scans that move down the image (direction 1) or up it (-1), with their running sums.
class Sweep {
 public:
  Sweep(Context& context, const Affinities& affinities, const FilterSpec& spec, int direction)
      : set_(context.instruction_set),
        affinities_(affinities),
        spec_(spec),
        direction_(direction),
        width_(affinities.left.width()),
        stride_(pixel_stride(spec.channels)),
        y_(direction > 0 ? 0 : affinities.left.height() - 1),
        rows_(context.arena, static_cast<int>(round_up(width_, kMaxLanes)) * stride_, kRowCount) {}

  /// Takes `count` rows that the other sweep has not seen, and leaves its share in `shares`.
  void lead(int count, const RowSource& source, Plane<float>& shares) {
    for (; count > 0; --count, y_ += direction_) {
      advance(source, rows_[kSamples], spec_.own_weight, shares[y_]);
    }
  }

  /// Takes `count` rows that the other sweep has seen, and completes them.
  void follow(int count, const RowSource& source, const Plane<float>& shares, const RowSink& sink) {
    for (; count > 0; --count, y_ += direction_) {
      advance(source, shares[y_], 1, rows_[kResult]);
      sink(y_, rows_[kResult]);
    }
  }

 private:
  // The first three carry over from row to row.
  enum Row {
    kColumn,
    kQuadrantR,
    kQuadrantL,
    kLeadR,
    kLeadL,
    kRunning,
    kSamples,
    kResult,
    kRowCount
  };

  void advance(const RowSource& source, const float* base, float base_weight, float* out) {
    const int link = direction_ > 0 ? y_ : y_ + 1;  // The lower of this row and the previous one.
    if (spec_.rebase && link % kFilterBlock == 0) {
      for (const Row row : {kColumn, kQuadrantR, kQuadrantL}) {
        spec_.rebase(rows_[row], width_, 0, direction_);
      }
    }
    std::fill_n(rows_[kRunning], 4 * stride_, 0.0F);
    std::fill_n(rows_[kSamples], width_ * stride_, 0.0F);
    source(y_, rows_[kSamples]);
    // Before the first row all sums are zero, so any affinities will do.
    const float* vertical = affinities_.up[std::min(link, affinities_.up.height() - 1)];
    const RowScan scan{width_,
                       stride_,
                       affinities_.left[y_],
                       vertical,
                       rows_[kSamples],
                       rows_[kColumn],
                       {rows_[kQuadrantR], rows_[kRunning], rows_[kLeadR]},
                       {rows_[kQuadrantL], rows_[kRunning] + 2 * stride_, rows_[kLeadL]},
                       base,
                       base_weight,
                       out};
    scan_row(set_, spec_, scan);
  }

  InstructionSet set_;
  const Affinities& affinities_;
  const FilterSpec& spec_;
  int direction_;
  int width_;
  int stride_;
  int y_;
  Plane<float> rows_;
};

}  // namespace

void geodesic_filter(Context& context, const Affinities& affinities, const FilterSpec& spec,
                     const RowSource& source, const RowSink& sink) {
  const int height = affinities.left.height();
  auto shares = Plane<float>::uninitialised(
      context.arena, affinities.left.width() * pixel_stride(spec.channels), height);
  // The sweeps start at opposite ends and cross in the middle. Each thread keeps to its half of
  // the image, which is in its cache.
  std::array sweeps = {Sweep(context, affinities, spec, 1), Sweep(context, affinities, spec, -1)};
  const std::array halves = {height / 2, height - height / 2};
  context.pool.run(2, [&](int i) { sweeps[i].lead(halves[i], source, shares); });
  context.pool.run(2, [&](int i) { sweeps[1 - i].follow(halves[i], source, shares, sink); });
}

}  // namespace geoflow
