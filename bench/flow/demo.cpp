#include "bench/flow/demo.h"

#include <iostream>
#include <opencv2/imgproc.hpp>
#include <string>
#include <vector>

#include "bench/data/pair_folder.h"
#include "bench/measure/process.h"
#include "bench/measure/statistics.h"
#include "bench/report/picture.h"
#include "bench/report/table.h"
#include "geoflow/flow.h"
#include "geoflow/formats/output_file.h"
#include "geoflow/io.h"
#include "geoflow/report/flow_error.h"
#include "geoflow/report/flow_picture.h"

namespace geoflow::bench {
namespace {

constexpr int kPanelWidth = 600;
constexpr int kPanelGap = 3;
constexpr int kCaptionHeight = 26;
constexpr int kMatchSide = 4;  // Matches are drawn large enough to close their grid.

/// Each match's vector on a small square, and NaN elsewhere.
cv::Mat match_field(const std::vector<cv::Vec4f>& matches, cv::Size size) {
  cv::Mat field(size, CV_32FC2, cv::Scalar::all(NAN));
  for (const cv::Vec4f& match : matches) {
    const cv::Rect square(cvRound(match[0]) - kMatchSide / 2, cvRound(match[1]) - kMatchSide / 2,
                          kMatchSide, kMatchSide);
    field(square & cv::Rect({}, size)) = cv::Scalar(match[2] - match[0], match[3] - match[1]);
  }
  return field;
}

cv::Mat panel(const std::string& caption, const cv::Mat& image) {
  cv::Mat small;
  cv::resize(image, small, {kPanelWidth, cvCeil(1.0 * kPanelWidth * image.rows / image.cols)}, 0, 0,
             cv::INTER_AREA);
  cv::Mat framed;
  cv::copyMakeBorder(small, framed, kCaptionHeight, kPanelGap, kPanelGap, kPanelGap,
                     cv::BORDER_CONSTANT, cv::Scalar::all(255));
  cv::putText(framed, caption, {kPanelGap, kCaptionHeight - 7}, cv::FONT_HERSHEY_SIMPLEX, 0.55,
              cv::Scalar::all(30), 1, cv::LINE_AA);
  return framed;
}

}  // namespace

void run_demo(const Path& programs, const SceneOptions& scene, const Path& out) {
  const Case files = write_scene(out, scene, {{"matches", kSparseMatches}}).front();
  const Path output = std::filesystem::absolute(out / "flow.flo");
  const Command command{{programs / "geoflow", "flow", files.frame1, files.frame2, "-o", output}};
  const ProcessResult process = run_process(command, programs, ScratchFolder());
  if (!process.failure.empty()) throw Error(command.words[0] + ": " + process.failure);

  const Truth truth = read_truth(files);
  const cv::Mat flow = read_flow(output);
  const cv::Mat frame1 = read_image(files.frame1);
  const std::vector<cv::Vec4f> matches = match(frame1, read_image(files.frame2)).matches;
  const float scale = picture_scale(truth.all);
  const cv::Mat picture = flow_picture(flow, scale);
  write_image(out / "flow.png", picture);
  cv::Mat rows[2];
  cv::hconcat(
      panel("frame 1", frame1),
      panel("our matches (black: none)", flow_picture(match_field(matches, scene.size), scale)),
      rows[0]);
  cv::hconcat(panel("geoflow", picture), panel("truth", flow_picture(truth.all, scale)), rows[1]);
  cv::Mat overview;
  cv::vconcat(rows[0], rows[1], overview);
  write_file(out / "overview.jpg", encode_jpeg(overview));

  std::cout << "Scene:    " << scene.size.width << " x " << scene.size.height << ", generated\n"
            << "Command:  geoflow flow frame1.png frame2.png -o flow.flo\n"
            << "Time:     " << rounded(process.seconds / kMillisecond)
            << " ms for the whole process\n"
            << "Error:    " << rounded(flow_error(flow, truth.all).endpoint)
            << " px over all pixels, " << rounded(flow_error(flow, truth.visible).endpoint)
            << " px over those that stay visible\n"
            << "Pictures: " << (out / "flow.png").string() << " and "
            << (out / "overview.jpg").string() << '\n';
}

}  // namespace geoflow::bench
