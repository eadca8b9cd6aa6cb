#pragma once

/// Pairs of frames that a matcher can tell apart: unlike waves(), this texture never repeats.

#include "tests/support/synthetic.h"

namespace geoflow {

/// Noise with detail from 3 to 100 pixels, at any point, from 0 to 255.
inline float texture_at(cv::Vec2f point, uint32_t seed) {
  const auto lattice = [&seed](int i, int j) {
    uint32_t bits = (i * 0x9E3779B1U) ^ (j * 0x85EBCA77U) ^ (seed * 0xC2B2AE3DU);
    bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
    return static_cast<float>((bits ^ bits >> 13) * 0x297A2D39U >> 24);
  };
  float sum = 0;
  for (const float period : {3.0F, 9.0F, 30.0F, 100.0F}) {
    const float x = point[0] / period, y = point[1] / period;
    const int i = cvFloor(x), j = cvFloor(y);
    const auto across = [&](int row) {
      const float left = lattice(i, row);
      return left + (x - i) * (lattice(i + 1, row) - left);
    };
    const float upper = across(j);
    sum += upper + (y - j) * (across(j + 1) - upper);
    seed += 1000;
  }
  return sum / 4;
}

/// Frame 2 is the texture itself. With a motion, this is the frame 1 that has it as its flow.
inline cv::Mat textured(cv::Size size, const Motion& motion = translation(0, 0), int seed = 1) {
  cv::Mat1b image(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      image(y, x) = cv::saturate_cast<uint8_t>(texture_at(cv::Vec2f(x, y) + motion(x, y), seed));
    }
  }
  return image;
}

/// Applies `linear` about the middle of a frame, then `shift`.
inline Motion about_middle(cv::Size size, const cv::Matx22f& linear, const cv::Vec2f& shift = {}) {
  const cv::Vec2f middle = cv::Vec2f(size.width - 1, size.height - 1) / 2;
  return [=](float x, float y) {
    const cv::Vec2f offset = cv::Vec2f(x, y) - middle;
    return cv::Vec2f(linear * offset - offset + shift);
  };
}

inline cv::Matx22f rotation_and_scale(double degrees, double zoom) {
  const double cosine = zoom * std::cos(degrees * CV_PI / 180);
  const double sine = zoom * std::sin(degrees * CV_PI / 180);
  return cv::Matx22d(cosine, -sine, sine, cosine);
}

/// The mean endpoint error of the pixels that stay in the frame.
inline double visible_error(const cv::Mat& flow, const Motion& motion) {
  cv::Mat1b stays(flow.size());
  const cv::Rect2f frame({}, flow.size());
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      stays(y, x) = static_cast<uint8_t>(frame.contains(cv::Vec2f(x, y) + motion(x, y)));
    }
  }
  return cv::mean(errors(flow, motion), stays)[0];
}

}  // namespace geoflow
