#include "bench/tune/collage.h"

#include <cmath>
#include <opencv2/imgproc.hpp>

namespace geoflow::bench {
namespace {

const cv::Size kSize(512, 320);
/// Layers are drawn this much larger on every side, so that they can move into the frame.
constexpr int kMargin = 96;
const cv::Size kCanvas = kSize + cv::Size(2 * kMargin, 2 * kMargin);

double log_uniform(cv::RNG& random, double low, double high) {
  return low * std::pow(high / low, random.uniform(0.0, 1.0));
}

cv::Point2d polar(double length, double angle) {
  return {length * std::cos(angle), length * std::sin(angle)};
}

cv::Mat texture(const std::vector<cv::Mat>& photographs, cv::RNG& random) {
  const cv::Mat& photo = photographs[random(static_cast<unsigned>(photographs.size()))];
  const double step = random(5) == 0 ? log_uniform(random, 0.03, 0.3) : random.uniform(0.7, 1.3);
  const cv::Point2d along = polar(step, random(2) == 0 ? 0 : random.uniform(0.0, 2 * CV_PI));
  const cv::Matx23d place(along.x, -along.y, random(photo.cols), along.y, along.x,
                          random(photo.rows));
  cv::Mat result;
  cv::warpAffine(photo, result, place, kCanvas, cv::INTER_LINEAR | cv::WARP_INVERSE_MAP,
                 cv::BORDER_REFLECT_101);
  return result;
}

/// A polygon, often with limbs.
cv::Mat shape(cv::Point2d centre, cv::RNG& random) {
  cv::Mat mask(kCanvas, CV_8UC1, cv::Scalar(0));
  const double radius = log_uniform(random, 15, 130);
  const int corners = random.uniform(3, 14);
  std::vector<cv::Point> outline(corners);
  for (int i = 0; i < corners; ++i) {
    const double angle = 2 * CV_PI * (i + random.uniform(0.0, 0.9)) / corners;
    outline[i] = centre + polar(radius * random.uniform(0.45, 1.0), angle);
  }
  cv::fillPoly(mask, std::vector{outline}, 255, cv::LINE_AA);
  for (int limbs = random.uniform(-2, 5); limbs > 0; --limbs) {
    const cv::Point from = outline[random(corners)];
    const double length = radius * random.uniform(0.5, 1.5);
    const cv::Point by = polar(length, random.uniform(0.0, 2 * CV_PI));
    cv::line(mask, from, from + by, 255, random.uniform(2, 16), cv::LINE_AA);
  }
  return mask;
}

/// Calls flow(offset from `centre`) for every pixel.
template <class Function>
cv::Mat field(cv::Point2d centre, const Function& flow) {
  cv::Mat_<cv::Point2f> result(kSize);
  for (int y = 0; y < kSize.height; ++y) {
    for (int x = 0; x < kSize.width; ++x) result(y, x) = flow(cv::Point2d(x, y) - centre);
  }
  return result;
}

/// `shift` at `centre`, with slopes of about `strain`, some of them in a wave.
cv::Mat drift(cv::Point2d centre, cv::Point2d shift, double strain, cv::RNG& random) {
  const double zoom = random.gaussian(strain), turn = random.gaussian(strain);
  const double shear = random.gaussian(strain / 2), squeeze = random.gaussian(strain / 2);
  const cv::Matx22d slopes(zoom + squeeze, shear - turn, shear + turn, zoom - squeeze);
  const double radian = log_uniform(random, 15, 100);
  const cv::Point2d wave = polar(1 / radian, random.uniform(0.0, 2 * CV_PI));
  const double height = random.gaussian(strain * radian * 0.7);
  const cv::Point2d crest = polar(height, random.uniform(0.0, 2 * CV_PI));
  return field(centre,
               [&](cv::Point2d p) { return shift + slopes * p + crest * std::sin(wave.dot(p)); });
}

/// Forward between a floor and two walls, towards `horizon`.
cv::Mat advance(cv::Point2d horizon, cv::Point2d shift, double pace, cv::RNG& random) {
  const double floor = pace / 12000, wall = floor * random.uniform(0.1, 0.7);
  return field(horizon, [&](cv::Point2d p) {
    const double nearness = std::min(std::max(floor * p.y, wall * std::abs(p.x)), 0.5);
    return shift + p * (nearness / (1 - nearness));
  });
}

/// The layer is drawn as frame 2 shows it, and pulled back along `flow` for frame 1.
/// A `glare`, unless it is empty, lies on it in both frames and does not move with it.
void add_layer(const cv::Mat& colours, const cv::Mat& mask, const cv::Mat& flow, Collage& collage,
               const cv::Mat& glare = {}) {
  const cv::Rect view({kMargin, kMargin}, kSize);
  const auto paint = [&](cv::Mat layer, const cv::Mat& cover, cv::Mat& frame) {
    if (!glare.empty()) layer = cv::Mat(0.55 * layer + 0.45 * glare(view));
    cv::Mat share;
    cover.convertTo(share, CV_32F, 1.0 / 255);
    cv::blendLinear(layer, frame, share, 1 - share, frame);
  };
  paint(colours(view), mask(view), collage.frame2);
  const cv::Mat targets = flow + field(-view.tl(), [](cv::Point2d p) { return p; });
  cv::Mat layer, cover;
  cv::remap(colours, layer, targets, {}, cv::INTER_LINEAR, cv::BORDER_REFLECT_101);
  cv::remap(mask, cover, targets, {}, cv::INTER_LINEAR, cv::BORDER_REPLICATE);
  paint(layer, cover, collage.frame1);
  flow.copyTo(collage.truth, cover > 127);
}

/// What a camera does to both frames: blur, exposure, noise, and sometimes no colour.
void photograph(Collage& collage, cv::RNG& random) {
  const double blur = log_uniform(random, 0.3, 1.3), noise = log_uniform(random, 0.2, 2.5);
  const double gain = std::min(log_uniform(random, 0.3, 2), 1.0);
  const bool grey = random(7) == 0;
  for (cv::Mat* frame : {&collage.frame1, &collage.frame2}) {
    cv::Mat levels, grain(kSize, CV_32FC3);
    frame->convertTo(levels, CV_32F, gain * (1 + random.gaussian(0.015)));
    cv::GaussianBlur(levels, levels, {}, blur);
    random.fill(grain, cv::RNG::NORMAL, 0, noise);
    levels += grain;
    if (grey) cv::transform(levels, levels, cv::Matx33f::all(1.0F / 3));
    levels.convertTo(*frame, CV_8U);
  }
}

}  // namespace

Collage make_collage(const std::vector<cv::Mat>& photographs, int seed) {
  cv::RNG random(0x9E3779B97F4A7C15U * (seed + 1));
  Collage collage{cv::Mat::zeros(kSize, CV_8UC3), cv::Mat::zeros(kSize, CV_8UC3),
                  cv::Mat(kSize, CV_32FC2)};
  const double pace = log_uniform(random, 2, 40);
  const auto shift = [&](double spread) {
    const double x = random.gaussian(spread);
    return cv::Point2d(x, random.gaussian(0.7 * spread));
  };
  const cv::Point2d pan = shift(pace / 2);
  const cv::Point2d middle = cv::Point2d(kSize.width, kSize.height) / 2 + shift(30);
  const bool drives = random(5) < 2;
  const cv::Mat camera = drives ? advance(middle, pan / 4, random.uniform(5.0, 30.0), random)
                                : drift(middle, pan, pace / 800, random);
  add_layer(texture(photographs, random), {kCanvas, CV_8UC1, cv::Scalar(255)}, camera, collage);
  for (int objects = random.uniform(1, drives ? 4 : 11); objects > 0; --objects) {
    const cv::Point2d centre{1.0 * random(kSize.width), 1.0 * random(kSize.height)};
    const cv::Point2d own = pan + shift(pace * log_uniform(random, 0.2, 1.5));
    const cv::Mat flow = drift(centre - own, own, pace / 400, random);
    const cv::Mat mask = shape(centre + cv::Point2d(kMargin, kMargin), random);
    const cv::Mat glare = random(4) == 0 ? texture(photographs, random) : cv::Mat();
    add_layer(texture(photographs, random), mask, flow, collage, glare);
  }
  photograph(collage, random);
  return collage;
}

}  // namespace geoflow::bench
