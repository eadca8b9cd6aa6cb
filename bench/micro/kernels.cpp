// The kernels, on one thread. Rates count the pixels of the frame, also for steps on its cells.

#include "bench/micro/throughput.h"
#include "bench/scene/scene_matches.h"
#include "geoflow/filter/geodesic_filter.h"
#include "geoflow/frame/blur.h"
#include "geoflow/frame/prepared_frame.h"
#include "geoflow/frame/shrink.h"
#include "geoflow/interpolate/rounds.h"
#include "geoflow/interpolate/upsample.h"
#include "geoflow/match/matcher.h"
#include "geoflow/pipeline/enlarge.h"
#include "geoflow/refine/linearise.h"
#include "geoflow/refine/relax.h"
#include "geoflow/refine/smoothness.h"
#include "geoflow/refine/warp.h"

namespace geoflow::bench {
namespace {

/// The inputs of every kernel, as a real call leaves them.
struct Inputs {
  Inputs() {
    for (int y = 0; y < 5; ++y) {
      window.rows[y] = warped[y];
      warp_row(set, luminance1, luminance2, {}, scene.truth.ptr<float>(kRow + y - 2), kRow + y - 2,
               window.rows[y]);
    }
    for (int field = 0; field < FlowSlopes::kFields; ++field) {
      window.slopes[field] = slopes.row(static_cast<FlowSlopes::Field>(field), kRow);
    }
    window.trust = trust.data();
    link_row(set, stiff, window, 1, kRow, links[1]);
    linearise_row(set, size, window, {1, 1, 0, 0.01F}, kRow, links[0], links[1], system[1]);
  }

  /// The row of the refinement's equations, which stays in the cache as it does in a real warp.
  static constexpr int kRow = 200;

  const Scene& scene = micro_scene();
  const cv::Size size = scene.frame1.size();
  const std::vector<cv::Vec4f> matches = make_matches(scene, kDenseMatches);
  Context context{1};
  const InstructionSet set = context.instruction_set;

  const Affinities pixels = colour_affinities(context, scene.frame1, 50, 100);
  const PreparedFrame frame1{scene.frame1};
  const Pyramid& pyramid1 = frame1.described(context, size, false);
  const PreparedFrame frame2{scene.frame2};
  const Pyramid& pyramid2 = frame2.described(context, size, false);

  const cv::Mat small_flow = scene.truth({{}, half_of(size)});

  Evidence evidence = gather_evidence(context, {frame1, &frame2, scene.edges, matches}, true);
  Evidence spent = gather_evidence(context, {frame1, &frame2, scene.edges, matches}, true);
  Rounds rounds{context, spent, {}};
  const Metric metric = rounds.run(trained_parameters());
  Models& models = rounds.models();

  const Luminance& luminance1 = frame1.blurred(context, 0.7F);
  const Luminance& luminance2 = frame2.blurred(context, 0.7F);
  const Plane<uint16_t> stiff = stiffness(context, luminance1, scene.edges);
  const FlowSlopes slopes{context, scene.truth};
  SplitRows<float> links{context.arena, size.width, links::kFields, 2};
  SplitRows<float> warped{context.arena, size.width, warped::kFields, 5};
  SplitRows<int16_t> system{context.arena, size.width, equations::kFields, 3};
  const std::vector<float> trust = std::vector(size.width, 1.0F);
  WarpedWindow window{};
};

/// `bytes_a_pixel` is the larger of the kernel's input and output.
void kernel(benchmark::State& state, double bytes_a_pixel, void (*run)(Inputs&)) {
  Inputs inputs;
  for ([[maybe_unused]] auto iteration : state) run(inputs);
  report_throughput(state, inputs.size.area(),
                    static_cast<size_t>(bytes_a_pixel * inputs.size.area()));
}

void filter_first_column(Context& context, const Affinities& affinities, int channels,
                         BranchRule rule) {
  geodesic_filter(
      context, affinities, {channels, rule}, [](int /*y*/, float* samples) { samples[0] = 1; },
      [](int /*y*/, const float* sums) { benchmark::DoNotOptimize(sums); });
}

void propose_all(Inputs& in) {
  Candidates candidates(in.context, in.evidence, in.models, kRounds - 1);
  Tensor row(in.context.arena, {in.models.u.width(), 1}, kRoundFeatures);
  for (int y = 0; y < in.models.u.height(); ++y) candidates.propose(y, row[0]);
}

void predict_once(Inputs& in) {
  Network(in.context, trained_parameters())
      .predict(
          0, in.rounds.features(), [](int /*y*/, TensorRow /*features*/) {},
          [](int /*y*/, const Plane<int16_t>& /*outputs*/) {});
}

void warp_frame(Inputs& in) {
  for (int y = 0; y < in.size.height; ++y) {
    warp_row(in.set, in.luminance1, in.luminance2, {}, in.scene.truth.ptr<float>(y), y,
             in.warped[y]);
  }
}

void linearise_frame(Inputs& in) {
  for (int y = 0; y < in.size.height; ++y) {
    link_row(in.set, in.stiff, in.window, 1, y, in.links[1]);
    linearise_row(in.set, in.size, in.window, {1, 1, 0, 0.01F}, y, in.links[0], in.links[1],
                  in.system[1]);
  }
}

void sweep_frame(Inputs& in) {
  for (int i = 0; i < 2 * in.size.height; ++i) {
    relax_row(in.set, in.size.width, i % 2, in.system[0], in.system[1], in.system[2]);
  }
}

#define GEOFLOW_KERNEL(name, bytes_a_pixel, call)                 \
  BENCHMARK_CAPTURE(kernel, name, bytes_a_pixel, [](Inputs& in) { \
    call;                                                         \
  })->Unit(benchmark::kMillisecond)

GEOFLOW_KERNEL(colour_affinities, 8, colour_affinities(in.context, in.scene.frame1, 50, 100));
GEOFLOW_KERNEL(filter_3_heavier, 16,
               filter_first_column(in.context, in.pixels, 3, BranchRule::heavier));
GEOFLOW_KERNEL(filter_3_average, 16,
               filter_first_column(in.context, in.pixels, 3, BranchRule::average));
GEOFLOW_KERNEL(filter_13_on_cells, 4,
               filter_first_column(in.context, in.metric.affinities, 13, BranchRule::average));
GEOFLOW_KERNEL(descriptors, 11,
               PreparedFrame(in.scene.frame1).described(in.context, in.size, false));
GEOFLOW_KERNEL(matcher, 22,
               PyramidSearch(in.context, {&in.pyramid1, &in.pyramid2}, 0).matches(in.context, 0));
GEOFLOW_KERNEL(bin_matches, 2, bin_matches(in.context, in.matches, {}, in.size, {}));
GEOFLOW_KERNEL(agreement, 1.5, neighbour_agreement(in.context, in.evidence.samples));
GEOFLOW_KERNEL(halve, 3, halve(in.context, in.scene.frame1, in.pyramid1.levels[0]));
GEOFLOW_KERNEL(shrink, 3, shrink(in.context, in.scene.frame1));
GEOFLOW_KERNEL(detail, 3, detail_of(in.context, in.scene.frame1));
GEOFLOW_KERNEL(enlarge_flow, 8, enlarge_flow(in.context, in.small_flow, in.frame1));
GEOFLOW_KERNEL(edge_steps, 4, edge_steps(in.context, in.scene.edges));
GEOFLOW_KERNEL(fixed_features, 3, fixed_features(in.context, in.evidence));
GEOFLOW_KERNEL(candidates, 6, propose_all(in));
GEOFLOW_KERNEL(network, 6.5, predict_once(in));
GEOFLOW_KERNEL(fit_models, 2,
               fit_models(in.context, in.metric.affinities, in.metric.data, in.models));
GEOFLOW_KERNEL(upsample, 8, upsample(in.context, in.frame1, &in.frame2, {}, in.models, {}));
GEOFLOW_KERNEL(gaussian_blur, 2, gaussian_blur(in.context, in.pyramid1.levels[0], 0.7F));
GEOFLOW_KERNEL(stiffness, 6, stiffness(in.context, in.luminance1, in.scene.edges));
GEOFLOW_KERNEL(warp, 16, warp_frame(in));
GEOFLOW_KERNEL(linearise, 22, linearise_frame(in));
GEOFLOW_KERNEL(relaxation_sweep, 22, sweep_frame(in));

}  // namespace
}  // namespace geoflow::bench
