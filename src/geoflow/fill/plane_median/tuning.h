#pragma once

/// The constants of the plane median. A "spacing" is the typical distance between neighbouring
/// patches. A "step" is the change of value that counts as small: see StepSize in patches.h.

namespace geoflow {

/// What depends on the kind of samples. All are above 0, so that two kinds can be blended.
struct Weighting {
  float distance_power;  ///< A candidate weighs (1 + (distance / (kCore * spacing))^2) to minus
                         ///< this...
  float colour_power;    ///< ...times (1 + (colour difference / colour_scale)^2) to minus this...
  float colour_scale;    ///< In intensity.
  float fit_power;       ///< ...times its patch's fit to this.
  float tolerance;      ///< In steps. Candidates closer than this are averaged, others chosen from.
  float fit_tolerance;  ///< In steps. A neighbour further off a patch's plane is another surface.
  float geodesic_share;  ///< The weight of the geodesic mean, against 1 for all patches together.
  float geodesic_power;  ///< A candidate also weighs (1 + its steps from that mean) to minus this.
  float geodesic_edge;   ///< The colour difference, in intensity, whose crossing costs 1.
  float geodesic_decay;  ///< What a path of one spacing costs.
  float median_colour;   ///< The colour scale of the last median, in intensity.
  float median_spacing;  ///< Between its taps, in pixels.
};

/// Scattered samples whose jumps lie off the image's edges, as a scanner's do beside a camera: the
/// samples decide among themselves, and those that fit no surface count little.
constexpr Weighting kLoose = {1, 0.6F, 12, 1.5F, 0.5F, 2.7F, 0.15F, 0.01F, 12, 3, 500, 4};
/// Scattered samples whose jumps lie on the image's edges: colour decides.
constexpr Weighting kAligned = {1.5F, 4, 14, 0.4F, 0.5F, 0.4F, 0.4F, 0.01F, 12, 1, 60, 1.4F};
/// A small map whose pixels each saw one point.
constexpr Weighting kPoints = {2.2F, 3, 14, 0.75F, 0.3F, 0.35F, 0.3F, 0.5F, 6, 1.5F, 35, 1};
/// A small map whose pixels are means over their areas: those that straddle a jump count little.
constexpr Weighting kAreas = {1.2F, 2, 14, 2, 0.3F, 0.3F, 0.25F, 0.05F, 12, 1, 17, 1};
/// A small map from which much noise has been removed: what is left is averaged.
constexpr Weighting kDenoised = {1, 2, 14, 0.5F, 0.3F, 0.45F, 0.45F, 0.05F, 8, 0.4F, 100, 1};

/// The same if its cells are at most kFinePitch pixels wide, and kNearlyFull of them hold a patch.
/// The smoothing has then done nearly all that the planes could, which would double the time, so
/// only the last median runs.
constexpr Weighting kFine = {1, 2, 14, 0.5F, 0.3F, 0.45F, 0.45F, 0.05F, 8, 0.4F, 25, 2};
constexpr float kFinePitch = 2.5F;
constexpr float kNearlyFull = 0.85F;

/// From the first colour_agreement() to the second, kLoose turns into kAligned.
constexpr float kLooseAgreement = 0.2F;
constexpr float kAlignedAgreement = 0.5F;

/// From the first jump_blur() to the second, kPoints turns into kAreas.
constexpr float kPointBlur = 0.1F;
constexpr float kAreaBlur = 0.25F;

/// From the first ratio of the noise to the samples' typical_step() to the second, any of those
/// turns into kDenoised. Pure noise gives 0.7.
constexpr float kSlightNoise = 0.2F;
constexpr float kHeavyNoise = 0.5F;

/// A lone distance that exceeds the result by this factor is not put back: the scanner saw past an
/// object that hides that point from the camera.
constexpr float kSeenPast = 1.1F;

/// If more than this share of a distance's neighbours are nearer by that factor, it is doubted: by
/// 2 to the second number if all are.
constexpr float kEnclosed = 0.7F;
constexpr float kEnclosedDoubt = 6;

/// Within this many spacings of a patch, its weight hardly falls.
constexpr float kCore = 0.4F;

/// A step between distances, as a share of the distance.
constexpr float kDepthStep = 0.02F;

/// Shrink a patch's slope towards 0: the first for the neighbours that its plane misses, the second
/// always, which settles the slope across a single row of samples.
constexpr float kMisfitRidge = 0.06F;
constexpr float kLeastRidge = 0.003F;

/// The tolerance of the last median, in steps.
constexpr float kMedianTolerance = 0.4F;

/// How often the result is made to agree with the pixels of a map of means, and by what multiple
/// of the difference: the median that follows takes some of it back.
constexpr int kAreaRounds = 2;
constexpr float kAreaGain = 1.5F;

/// One geodesic mean of noisy samples. A path costs `decay` a spacing, plus 1 for each `edge`
/// of colour difference that it crosses, plus the squared changes of the previous mean over
/// kNoiseJump.
struct Smoothing {
  float decay;
  float edge;
};
constexpr Smoothing kFirstSmoothing = {0.5F, 90};
constexpr Smoothing kSmoothing = {0.07F, 225};
constexpr Smoothing kWideSmoothing = {0.02F, 600};
constexpr float kNoiseJump = 0.3F;  ///< In standard deviations of the noise.

/// The weight of a noisy sample in its own mean. At 1, the noisiest would wall themselves in.
constexpr float kOwnWeight = 0.45F;

/// The colour scale, in intensity, with which the first mean is shared across thin objects.
constexpr float kSharingColour = 20;

/// A geodesic mean's noise has about this variance, times the samples' over the sum of weights.
constexpr float kNoiseLeft = 0.3F;

/// Smoothing moves no sample by more standard deviations than this.
constexpr float kMostCorrection = 4;

/// The footprint of a small map's pixel that saw one point, in cells.
constexpr float kPointFootprint = 0.2F;

/// Rounds of iteratively reweighted least squares for a patch's plane.
constexpr int kReweightings = 2;

/// In the last round, the share of a neighbour's misfit that is judged by its own plane.
constexpr float kOtherPlaneShare = 2.0F / 3;

/// Keeps the trust of a patch that fits nothing above 0.
constexpr float kLeastFit = 0.05F;

/// A difference of this many steps is a jump.
constexpr float kJumpSteps = 3;

/// The share of the mean in a typical step, for maps in which most neighbours are equal.
constexpr float kMeanShare = 0.3F;

// Of colour_agreement().
constexpr float kPriorPairs = 30;         ///< The prior weighs as much as this many pairs.
constexpr float kColourNoise = 200;       ///< In squared intensity.
constexpr float kEquallyDistant = 2.25F;  ///< The largest ratio of squared distances.

/// Weiszfeld's iterations, for the median of the planes and for the last one.
constexpr int kMedianRounds = 3;
constexpr int kLastMedianRounds = 2;

/// Where patches are only enlarged, a slope is at most this many times that on the other side.
constexpr float kSteepest = 3;

}  // namespace geoflow
