#include "geoflow/interpolate/robust.h"

#include <cmath>

#include "geoflow/interpolate/agreement.h"
#include "geoflow/interpolate/boundaries.h"
#include "geoflow/interpolate/confidence.h"
#include "geoflow/interpolate/density.h"
#include "geoflow/interpolate/dominant_motion.h"
#include "geoflow/interpolate/fit.h"
#include "geoflow/interpolate/leavers.h"
#include "geoflow/interpolate/samples.h"
#include "geoflow/interpolate/scatter.h"
#include "geoflow/interpolate/step_costs.h"
#include "geoflow/interpolate/track.h"
#include "geoflow/interpolate/tuning.h"
#include "geoflow/interpolate/upsample.h"
#include "geoflow/interpolate/vote.h"

namespace geoflow {
namespace {

/// About what the steps take from the arena.
constexpr size_t kWorkingBytesPerPixel = 15;

Kernel with_reach(Kernel kernel, float reach, float usual_reach) {
  kernel.spread *= std::sqrt(usual_reach / reach);
  return kernel;
}

/// The fields on the grid of cells, and the steps that lead from matches to models.
class CellFit {
 public:
  CellFit(Context& context, const HalfFrame& frame1, const PreparedFrame* frame2,
          const cv::Mat& edges, Samples& samples, const InterpolationOptions& options,
          Models& models)
      : context_(context),
        options_(options),
        frame1_(frame1),
        samples_(samples),
        scatter_(scatter_of(samples)),
        density_(sample_density(context, samples)),
        models_(models),
        costs_(
            edge_costs(context, frame1, edges,
                       std::sqrt(options.edge_firmness / tuning::kEdgeFirmness) *
                           (frame2 == nullptr && scatter_ > 0 ? tuning::kUntrackedFirmness : 1))),
        boundaries_(context, samples.grid),
        evidence_(context, samples.grid),
        first_weights_(cell_plane(context, samples.grid)) {
    if (frame2 != nullptr && scatter_ > 0) frame2_ = &frame2->half(context);
  }

  void run() {
    correct_samples();
    if (options_.outlier_reach == 0) return fit_finally(samples_.present);
    const Plane<float> weights = judge_samples();
    fit_finally(weights);
    if (frame2_) hold_votes(weights);
    if (options_.affine && scatter_ > 0) extend_rigidly(weights);
  }

 private:
  void hold_votes(const Plane<float>& weights) {
    Voters voters(context_, appearance_of(context_, frame1_), appearance_of(context_, *frame2_),
                  costs_, weights, models_.support);
    for (const VoteReach& reach : tuning::kVotes) {
      vote(context_, voters, reach, samples_.reference, models_);
    }
  }

  void extend_rigidly(const Plane<float>& weights) {
    const auto fit_nearness = [&](const Samples& nearness, const Plane<float>& shares,
                                  Models& out) {
      fit_models(context_, affinities(tuning::kNearnessKernel), nearness, shares, shares, {}, out);
    };
    extend_to_leavers(context_, samples_, weights, fit_nearness, models_);
  }

  void correct_samples() {
    if (!frame2_) return;
    track_samples(context_, frame1_, *frame2_, models_, tuning::kLongestStepPx, samples_,
                  evidence_);
  }

  Plane<float> judge_samples() {
    measure_texture(context_, frame1_, samples_, evidence_);
    const Plane<float> agreement = neighbour_agreement(context_, samples_, density_);
    const auto weigh = [&](const Odds& odds, Plane<float>& weights) {
      weigh_samples(context_, samples_, evidence_, agreement, models_, odds, weights);
    };
    const auto fit_surroundings = [&](const Kernel& kernel, const Plane<float>& weights) {
      fit(with_reach(kernel, options_.outlier_reach, tuning::kOutlierReach), weights, true);
    };
    Plane<float> weights = cell_plane(context_, samples_.grid);

    weigh(tuning::kFirstOdds, first_weights_);
    fit_surroundings(tuning::kWideKernel, first_weights_);
    correct_samples();  // Again, now that the patches' stretch is known.
    if (frame2_) track_rivals(context_, frame1_, *frame2_, models_, samples_, evidence_);
    weigh(tuning::kWideOdds, weights);

    find_boundaries(weights);
    fit_surroundings(tuning::kLocalKernel, weights);
    weigh(tuning::kLocalOdds, weights);
    return weights;
  }

  void fit_finally(const Plane<float>& weights) {
    Kernel kernel = with_reach(tuning::kFinalKernel, options_.fit_reach, tuning::kFitReach);
    // Precise matches need less averaging.
    if (scatter_ > 0) kernel.spread *= 1 + tuning::kPrecisePx / std::max(scatter_, 0.05F);
    find_boundaries(weights);
    fit(kernel, weights, false);
  }

  void find_boundaries(const Plane<float>& weights) {
    mark_boundaries(context_, samples_, nearest_samples(context_, costs_, weights), boundaries_);
  }

  Affinities affinities(const Kernel& kernel) {
    return cell_affinities(context_, costs_, boundaries_, density_, kernel);
  }

  void fit(const Kernel& kernel, const Plane<float>& weights, bool leave_out_own) {
    fit_models(context_, affinities(kernel), samples_, weights, first_weights_,
               {options_.affine, leave_out_own}, models_);
  }

  Context& context_;
  const InterpolationOptions& options_;
  const HalfFrame& frame1_;
  const HalfFrame* frame2_ = nullptr;
  Samples& samples_;
  float scatter_;
  Plane<float> density_;
  Models& models_;
  Steps costs_;
  Steps boundaries_;
  Evidence evidence_;
  Plane<float> first_weights_;
};

}  // namespace

cv::Mat interpolate_robustly(Context& context, const PreparedFrame& frame1,
                             const PreparedFrame* frame2, const cv::Mat& edges, Matches matches,
                             const InterpolationOptions& options) {
  const size_t working_bytes = kWorkingBytesPerPixel * frame1.image().total();
  context.prefault(context.arena.allocate(working_bytes).get(), working_bytes);
  Samples samples =
      bin_matches(context, matches, frame1.size(), dominant_motion(matches, options.affine));
  const HalfFrame& half = frame1.half(context);
  Models models(context, samples.grid);
  CellFit(context, half, frame2, edges, samples, options, models).run();
  return upsample(context, frame1.image(), half, models, samples.reference);
}

}  // namespace geoflow
