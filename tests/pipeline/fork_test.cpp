#include <sys/wait.h>
#include <unistd.h>

#include <future>

#include "tests/pipeline/clip.h"

namespace geoflow {
namespace {

/// Whether check() returns true in a child process. One that hangs is ended by an alarm.
bool holds_in_child(const std::function<bool()>& check) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);
    try {
      _exit(check() ? 0 : 1);
    } catch (const std::exception&) {
      _exit(1);
    }
  }
  int status = -1;
  return waitpid(child, &status, 0) == child && status == 0;
}

class Fork : public testing::Test {
 protected:
  Fork() {
    estimator->push(frames[0]);
    estimator->push(frames[1], {.backward = true});
  }

  bool goes_on() { return same_bits(pushed(*estimator, frames[2], {.backward = true}).flow, next); }

  const std::vector<cv::Mat> frames = clip(3);
  const cv::Mat next = estimate_flow(frames[1], frames[2]);
  std::unique_ptr<Estimator> estimator = std::make_unique<Estimator>(FlowOptions{.threads = 4});
};

TEST_F(Fork, ParentAndChildBothGoOn) {
  EXPECT_TRUE(holds_in_child([&] {
    const bool same = goes_on();
    estimator = nullptr;
    return same;
  }));
  EXPECT_TRUE(goes_on());
}

TEST_F(Fork, AChildDestroysOrResetsWhatItNeverUsed) {
  EXPECT_TRUE(holds_in_child([&] {
    estimator = nullptr;
    return true;
  }));
  EXPECT_TRUE(holds_in_child([&] {
    estimator->reset();
    return !estimator->push(frames[0]);
  }));
}

TEST_F(Fork, AChildDoesNotWaitForACallThatWasRunning) {
  std::promise<void> inside, forked;
  auto call = std::async(std::launch::async, [&] {
    estimator->pair(frames[0] * 0, frames[0], {}, [&](const std::string& /*message*/) {
      inside.set_value();
      forked.get_future().wait();
    });
  });
  inside.get_future().wait();
  EXPECT_TRUE(holds_in_child([&] { return goes_on(); }));
  forked.set_value();
}

}  // namespace
}  // namespace geoflow
