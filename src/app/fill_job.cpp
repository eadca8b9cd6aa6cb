#include "app/fill_job.h"

#include <optional>

#include "app/held_warnings.h"
#include "app/map_output.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/maps.h"
#include "geoflow/inputs/sample_check.h"
#include "geoflow/report/flow_picture.h"
#include "geoflow/report/map_picture.h"

namespace geoflow {
namespace {

cv::Mat read_guide(const FillJob& job, const Warn& warn) {
  InputFile file(job.guide, warn);
  return read_frame(file, job.reading.orientation);
}

void run(const FillJob& job, const Warn& warn) {
  const cv::Mat guide = read_guide(job, warn);
  InputFile sparse_file(job.sparse, warn);
  const SparseFile sparse = read_sparse(sparse_file, guide.size(), job.reading);
  check_sample_size(sparse.values, guide.size(), sparse_file);
  cv::Mat confidence;
  if (!job.confidence.empty()) {
    InputFile file(job.confidence, warn);
    confidence = read_shares(file, sparse.values.size(), job.reading.orientation);
  }
  check_samples(sparse, confidence, guide.size(), job.options, !job.reading.unknown.empty(),
                sparse_file);

  const int channels = sparse.values.channels();
  const double scale = job.reading.image_scale;
  MapOutput output(job.output, {channels, sparse.has_8_bits, sparse.is_flow}, warn);
  if (output.has_integers()) {
    output.check_range(SampleSurvey(sparse.values, confidence, job.options, scale));
  }
  std::optional<MapOutput> support_output;
  if (!job.support.empty()) support_output.emplace(job.support, MapOutput::Content(), warn);
  std::optional<OutputFile> preview;
  if (!job.preview.empty()) {
    preview.emplace(job.preview);
    if (channels > 2) {
      sparse_file.refuse("a preview shows 1 channel or flow, not " + std::to_string(channels) +
                         " channels; leave out --preview");
    }
  }

  cv::Mat support;
  const cv::Mat dense = fill(guide, sparse.values, confidence, job.options, &support);
  if (support_output) support_output->write(support, support_output->largest_integer());
  if (preview) {
    write_image(*preview,
                channels == 2 ? flow_picture(dense) : map_picture(dense, job.options.depth), warn);
  }
  output.write(dense, scale);
}

}  // namespace

void run_fill_job(const FillJob& job, const Warn& warn) {
  HeldWarnings held;
  held.run([&] { run(job, held.new_sink()); }, warn);
}

}  // namespace geoflow
