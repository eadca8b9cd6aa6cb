#include "bench/tune/train.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <opencv2/core.hpp>
#include <optional>

#include "bench/report/progress.h"
#include "bench/tune/network.h"
#include "geoflow/interpolate/vote_weights.h"

namespace geoflow::bench {
namespace {

/// The second vote sees what the first leaves, so the lessons are drawn again with each network.
constexpr int kRounds = 2;
constexpr int kLessons = 150'000;  ///< A round, from the trials and again from the collages.
constexpr int kParts = 2;          ///< Of a step's lessons, each on a thread.
constexpr int kLessonsPerPart = 256;
constexpr float kRate = 0.01F;
constexpr float kDecay = 0.01F;  ///< Of the weights, times the rate.

constexpr int kUnits = VoteNetwork::kUnits;

/// Calls visit(number of a, number of b...) for each parameter of some networks.
template <class Visit, class... Networks>
void for_each_parameter(const Visit& visit, Networks&... networks) {
  for (int i = 0; i < kUnits; ++i) {
    visit(networks.units[i].gain...);
    visit(networks.units[i].bias...);
    for (int c = 0; c < kCues; ++c) visit(networks.units[i].weights[c]...);
  }
}

float length(const cv::Vec2f& motion) {
  return std::sqrt(motion.dot(motion));
}

void add_gradient(const FloatNetwork& network, const CueScales& scaled, const Lesson& lesson,
                  FloatNetwork& gradient) {
  const std::vector<Offer>& offers = lesson.offers;
  const int count = static_cast<int>(offers.size());
  float outputs[kLenders][kUnits], shares[kLenders] = {};
  std::array<float, kCues> cues[kLenders];
  for (int k = 0; k < count; ++k) {
    cues[k] = scaled(offers[k].cues);
    for (int i = 0; i < kUnits; ++i) {
      const FloatNetwork::Unit& unit = network.units[i];
      float sum = unit.bias;
#pragma omp simd reduction(+ : sum)
      for (int c = 0; c < kCues; ++c) sum += unit.weights[c] * cues[k][c];
      outputs[k][i] = std::max(sum, 0.0F);
      shares[k] += unit.gain * outputs[k][i];
    }
  }
  const float highest = *std::max_element(shares, shares + count);
  float total = 0;
  for (int k = 0; k < count; ++k) total += shares[k] = std::exp(shares[k] - highest);
  for (int k = 0; k < count; ++k) shares[k] /= total;

  float slopes[kLenders], mean_slope = 0;  // Of the score, by each share.
  for (int k = 0; k < count; ++k) {
    slopes[k] = length(offers[k].motion);
    for (int j = 0; j < count; ++j) {
      slopes[k] -= shares[j] * length(offers[k].motion - offers[j].motion);
    }
    mean_slope += shares[k] * slopes[k];
  }
  for (int k = 0; k < count; ++k) {
    const float by_logarithm = lesson.weight * shares[k] * (slopes[k] - mean_slope);
    for (int i = 0; i < kUnits; ++i) {
      FloatNetwork::Unit& unit = gradient.units[i];
      const float by_sum = outputs[k][i] > 0 ? by_logarithm * network.units[i].gain : 0;
      unit.gain += by_logarithm * outputs[k][i];
      unit.bias += by_sum;
#pragma omp simd
      for (int c = 0; c < kCues; ++c) unit.weights[c] += by_sum * cues[k][c];
    }
  }
}

/// Adam (Kingma and Ba, 2015), with a rate that falls to 0.
void learn(const std::vector<Lesson>& lessons, const CueScales& scaled, int steps,
           FloatNetwork& network) {
  if (lessons.empty()) return;
  FloatNetwork mean{}, power{};
  ThreadPool pool(0);
  for (int step = 1; step <= steps; ++step) {
    stop_if_interrupted();
    FloatNetwork parts[kParts] = {};
    pool.run(kParts, [&](int part) {
      cv::RNG random(0x9E3779B97F4A7C15U * (step * kParts + part));
      for (int i = 0; i < kLessonsPerPart; ++i) {
        add_gradient(network, scaled, lessons[random(static_cast<unsigned>(lessons.size()))],
                     parts[part]);
      }
    });
    const float rate = kRate * (1 + std::cos(std::numbers::pi_v<float> * step / steps)) / 2;
    const float early = std::sqrt(1 - std::pow(0.99F, step)) / (1 - std::pow(0.9F, step));
    for_each_parameter(
        [&](float& value, float& average, float& square, float first, float second) {
          average = std::lerp(average, first + second, 0.1F);
          square = std::lerp(square, (first + second) * (first + second), 0.01F);
          value -= rate * (early * average / (std::sqrt(square) + 1e-12F) + kDecay * value);
        },
        network, mean, power, parts[0], parts[1]);
  }
}

}  // namespace

void train_vote(const std::vector<Trial>& trials, int collages, int steps) {
  const std::vector<Trial> generated = collage_trials(trials, collages);
  cv::RNG random(1);
  FloatNetwork network{};
  for_each_parameter([&](float& value) { value = static_cast<float>(random.gaussian(0.15)); },
                     network);
  tuning::kVoteNetwork = {};
  std::optional<CueScales> scaled;
  Progress progress(kRounds);
  for (int round = 0; round < kRounds; ++round) {
    progress.begin("train");
    std::vector<Lesson> lessons = draw_lessons(trials, kLessons, round);
    std::ranges::move(draw_lessons(generated, kLessons, round), std::back_inserter(lessons));
    if (!scaled) scaled.emplace(lessons);
    learn(lessons, *scaled, round + 1 < kRounds ? steps / 3 : steps, network);
    tuning::kVoteNetwork = in_integers(network, *scaled);
  }
}

std::string vote_weights_header() {
  return weights_header(tuning::kVoteNetwork);
}

}  // namespace geoflow::bench
