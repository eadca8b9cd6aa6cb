// The binary, end to end, as a shell script calls it.

#include <gtest/gtest.h>
#include <sys/wait.h>

#include "tests/app/pair_files.h"

namespace geoflow::test {
namespace {

const std::string kFiles = " a.png b.png edges matches ";
const std::string kCall = "epicflow" + kFiles + "out ";
const std::string kMemoryCap = "ulimit -v 1048576; ";

struct Outcome {
  int status;
  std::string out;
  std::string err;
};

Outcome run(const Scratch& folder, const std::string& script) {
  const Scratch streams;
  streams.write("script", "PATH=\"$1:$PATH\"; cd \"$2\" || exit\n" + script);
  const std::string command = "bash '" + streams.path("script") + "' '" GEOFLOW_BIN "' '" +
                              folder.path("") + "' >'" + streams.path("out") + "' 2>'" +
                              streams.path("err") + "'";
  const int status = std::system(command.c_str());
  return {WEXITSTATUS(status), streams.read("out"), streams.read("err")};
}

/// The flow in the file `out` after a script that must succeed in silence.
cv::Mat flow_after(const Scratch& folder, const std::string& script) {
  std::filesystem::remove(folder.path("out"));
  const Outcome outcome = run(folder, script);
  EXPECT_EQ(outcome.status, 0) << script;
  EXPECT_EQ(outcome.out + outcome.err, "") << script;
  return read_flow(folder.path("out"));
}

void expect_refusal(const Scratch& folder, const std::string& script,
                    const std::vector<std::string>& parts) {
  SCOPED_TRACE(script);
  folder.write("out", "old");
  const std::set<std::string> before = folder.names();
  const Outcome outcome = run(folder, script);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(one_line_with(outcome.err, parts));
  EXPECT_EQ(folder.read("out"), "old");
  EXPECT_EQ(folder.names(), before);
}

TEST(Epicflow, BothNamesFindTheMotion) {
  const PairFiles pair;
  const cv::Mat flow = flow_after(pair, kCall + "-sintel");
  EXPECT_LT(cv::mean(errors(flow, pair.motion))[0], 0.05);
  EXPECT_TRUE(same_bits(flow_after(pair, "epicflow-static" + kFiles + "out -sintel"), flow));
  const cv::Mat without_edges = flow_after(pair, "epicflow a.png b.png - matches out");
  EXPECT_LT(cv::mean(errors(without_edges, pair.motion))[0], 0.05);
}

TEST(Epicflow, EveryOptionHasAnEffectExceptTheThreadCount) {
  PairFiles pair;
  cv::RNG random(1);
  for (cv::Vec4f& match : pair.matches) match[2] += random.gaussian(random(8) == 0 ? 20 : 1);
  pair.write("matches", table_of(pair.matches));
  const cv::Mat plain = flow_after(pair, kCall);
  for (const char* flags : {"-nw", "-p 0", "-p 50", "-n 30", "-k 2", "-i 0", "-i 2", "-a 3", "-g 2",
                            "-d 1", "-s 2", "-sintel", "-kitti", "-middlebury", "-paper"}) {
    EXPECT_FALSE(same_bits(flow_after(pair, kCall + flags), plain)) << flags;
  }
  for (const char* flags : {"-threads 1", "-threads 7"}) {
    EXPECT_TRUE(same_bits(flow_after(pair, kCall + flags), plain)) << flags;
  }
}

TEST(Epicflow, HelpVersionAndTimings) {
  const PairFiles pair({9, 9});
  const Outcome help = run(pair, "epicflow -h");
  EXPECT_TRUE(help.status == 0 && help.out.starts_with("usage:"));
  EXPECT_TRUE(one_line_with(run(pair, "epicflow -version").out, {std::string(version())}));
  for (const std::string& script : {std::string("epicflow"), kCall + "-what"}) {
    const Outcome misuse = run(pair, script);
    EXPECT_TRUE(misuse.status == 1 && misuse.err.ends_with(help.out)) << script;
  }
  EXPECT_FALSE(pair.names().contains("out"));
  const Outcome both = run(pair, kCall + "-h -timings");
  EXPECT_EQ(both.out, help.out);
  EXPECT_NE(both.err.find("interpolate"), std::string::npos);
  EXPECT_TRUE(pair.names().contains("out"));
}

TEST(Epicflow, ARefusalIsOneLineAndChangesNothing) {
  const PairFiles pair;
  expect_refusal(pair, "epicflow none.png b.png edges matches out", {"none.png"});
  expect_refusal(pair, "epicflow a.png b.png matches edges out", {"matches: "});
  expect_refusal(pair, "epicflow a.png b.png '' matches out", {"empty name"});
  expect_refusal(pair, "epicflow <(head -c 999 a.png) b.png edges matches out", {"truncated"});
  expect_refusal(pair, "epicflow a.png b.png <(head -c 99 edges) matches out", {"24576", "99"});
  expect_refusal(pair, kCall + "-alpha x", {"-alpha"});
  expect_refusal(pair, "epicflow" + kFiles + ".", {"folder"});
  expect_refusal(pair, "epicflow" + kFiles + "none/out", {"none/out", "folder"});
  expect_refusal(pair, "epicflow" + kFiles + "/dev/stdout >/dev/full", {"disk is full"});
  expect_refusal(pair, "ulimit -f 8; " + kCall, {"out: ", "too large"});
}

TEST(Epicflow, AWarningIsOneLineAndTheResultStands) {
  const PairFiles pair;
  const cv::Mat plain = flow_after(pair, kCall);
  const Outcome outcome = run(pair, "rm out; echo 1 2 nan nan >>matches; " + kCall);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(one_line_with(outcome.err, {"warning", "matches", "1 row"}));
  EXPECT_TRUE(same_bits(read_flow(pair.path("out")), plain));
}

TEST(Epicflow, OddNamesAndPipesWork) {
  const PairFiles pair;
  cv::Mat doubles;
  pair.edges.convertTo(doubles, CV_64F);
  pair.write("doubles", bytes_of(doubles));
  const cv::Mat plain = flow_after(pair, kCall);
  for (const std::string& script : std::vector<std::string>{
           "cp a.png 'é 日.jpg'; epicflow 'é 日.jpg' b.png edges matches 'ü .png'; mv 'ü .png' out",
           "epicflow <(cat a.png) <(cat b.png) <(cat doubles) <(cat matches) out",
           "cat matches | epicflow a.png b.png edges /dev/stdin out",
           "epicflow /dev/stdin b.png edges matches /dev/stdout <a.png | cat >out",
           "{ printf x; epicflow" + kFiles + "/dev/stdout; } >both; tail -c +2 both >out"}) {
    EXPECT_TRUE(same_bits(flow_after(pair, script), plain)) << script;
  }
}

TEST(Epicflow, GreyGivesOneResultHoweverItIsStored) {
  const PairFiles pair;
  for (const auto& [name, frame] : {std::pair("a", pair.frame1), std::pair("b", pair.frame2)}) {
    cv::Mat grey;
    cv::extractChannel(frame, grey, 1);
    cv::Mat bgra;
    cv::merge(std::vector<cv::Mat>(4, grey), bgra);
    bgra.convertTo(bgra, CV_16U, 257);
    pair.write(name + std::string(".pgm"), "P5 96 64 255\n" + bytes_of(grey));
    pair.write(name + std::string(".png"), encode_png(bgra));
  }
  const cv::Mat plain = flow_after(pair, "epicflow a.pgm b.pgm edges matches out");
  for (const std::string frames : {"a.png b.png", "a.pgm b.png", "a.png b.pgm"}) {
    EXPECT_TRUE(same_bits(flow_after(pair, "epicflow " + frames + " edges matches out"), plain));
  }
}

TEST(Epicflow, FewOrDegenerateMatchesGiveTheirTranslation) {
  const PairFiles pair;
  const std::vector<std::vector<cv::Vec2f>> layouts = {{{5, 5}},
                                                       {{5, 5}, {90, 60}},
                                                       {{5, 5}, {90, 60}, {20, 50}},
                                                       {{10, 30}, {30, 30}, {50, 30}, {70, 30}},
                                                       {{10, 10}, {20, 20}, {30, 30}, {40, 40}},
                                                       std::vector<cv::Vec2f>(500, {40, 40})};
  for (const std::vector<cv::Vec2f>& starts : layouts) {
    // The frames' own motion, another one, and one whose targets lie outside.
    for (const cv::Vec2f& shift : {cv::Vec2f(PairFiles::kShift), {5.5, 3.25}, {-300, 200}}) {
      std::vector<cv::Vec4f> matches;
      matches.reserve(starts.size());
      for (const cv::Vec2f& p : starts) {
        matches.emplace_back(p[0], p[1], p[0] + shift[0], p[1] + shift[1]);
      }
      SCOPED_TRACE(testing::Message() << matches.size() << " matches, the last " << matches.back());
      pair.write("matches", table_of(matches));
      const cv::Mat flow = flow_after(pair, kCall + "-iter 0");
      EXPECT_LT(largest(errors(flow, translation(shift[0], shift[1]))), 0.05);
    }
    EXPECT_TRUE(cv::checkRange(flow_after(pair, kCall)));
  }
}

TEST(Epicflow, AStartJustOutsideIsClamped) {
  const PairFiles pair;
  pair.write("matches", "96 64 90 60\n-1 10 5 12\n");
  const cv::Mat outside = flow_after(pair, kCall);
  pair.write("matches", "95 63 89 59\n0 10 6 12\n");  // The same motions, from the border.
  EXPECT_TRUE(same_bits(outside, flow_after(pair, kCall)));
}

TEST(Epicflow, AnySizeAndAMatchAtEveryPixelWork) {
  for (const cv::Size size : {cv::Size(1, 1), {10, 10}, {97, 1}, {1, 33}, {2, 3}, {401, 251}}) {
    SCOPED_TRACE(size);
    const PairFiles pair(size);
    pair.write("matches", table_of(grid_matches(size, 1, pair.motion)));
    EXPECT_LT(largest(errors(flow_after(pair, kCall + "-iter 0"), pair.motion)), 0.05);
    pair.write("flat", encode_png(cv::Mat1b(size, 77)));
    for (const std::string& script : {kCall, std::string("epicflow flat flat - matches out")}) {
      const cv::Mat flow = flow_after(pair, script);
      EXPECT_TRUE(flow.size() == size && cv::checkRange(flow)) << script;
    }
  }
}

TEST(Epicflow, ExtremeNumbersGiveFiniteFlow) {
  const PairFiles pair;
  for (const char* flags :
       {"-alpha 0", "-sigma 0", "-k 0", "-a 0 -g 0 -d 0", "-sigma 100", "-k 1e6 -n 1 -p 1",
        "-n 1e6 -p 1e6", "-a 1e6 -g 1e6 -d 1e6", "-s 1e-30", "-a 1e-30 -d 1e6", "-threads 64"}) {
    EXPECT_TRUE(cv::checkRange(flow_after(pair, kCall + flags))) << flags;
  }
  pair.write("edges", bytes_of(cv::Mat1f(pair.edges.size(), 1)));
  EXPECT_TRUE(cv::checkRange(flow_after(pair, kCall)));
  const std::string far = "5 5 1e6 -1e6\n6 6 -1e7 1e7\n";
  for (const std::string& text : {far, table_of(pair.matches) + far + "1e7 -1e7 -1e7 1e7\n"}) {
    pair.write("matches", text);
    for (const char* flags : {"", "-p 0", "-paper"}) {
      EXPECT_TRUE(cv::checkRange(flow_after(pair, kCall + flags))) << flags;
    }
  }
}

TEST(Epicflow, TwentyCopiesShareAFolder) {
  const PairFiles pair;
  flow_after(pair, "for i in {1..20}; do epicflow" + kFiles + "out$i & " + kCall + "& done; wait");
  EXPECT_EQ(pair.names().size(), 4 + 1 + 20);
  for (int i = 1; i <= 20; ++i) {
    EXPECT_TRUE(pair.read("out" + std::to_string(i)) == pair.read("out"));
  }
}

TEST(Epicflow, AKillLeavesTheOldOutputOrTheWholeNewOne) {
  const PairFiles pair({320, 240});
  flow_after(pair, kCall + "-iter 0");
  const std::string whole = pair.read("out");
  for (int milliseconds = 1; milliseconds <= 25; ++milliseconds) {
    pair.write("out", "old");
    run(pair, "timeout -s KILL " + std::to_string(milliseconds) + "e-3 " + kCall + "-iter 0");
    EXPECT_TRUE(pair.read("out") == "old" || pair.read("out") == whole);
  }
}

/// Writes a black PGM that takes no disk space.
std::string blank_frame(cv::Size size) {
  return "printf 'P5 " + std::to_string(size.width) + " " + std::to_string(size.height) +
         " 255 ' >big; truncate -s +" + std::to_string(size.area()) + " big; ";
}

TEST(Epicflow, UnderAMemoryCapItWorksRefusesOrSaysSo) {
  if (GEOFLOW_SANITIZED) GTEST_SKIP() << "sanitizers need more address space than the cap";
  const PairFiles pair;
  EXPECT_TRUE(same_bits(flow_after(pair, kMemoryCap + kCall), flow_after(pair, kCall)));
  pair.write("huge", png_start(65000, 65000, 8, 2));
  expect_refusal(pair, kMemoryCap + "epicflow huge huge - matches out", {"huge", "limit"});
  expect_refusal(pair, kMemoryCap + "epicflow a.png b.png - /dev/zero out", {"line 1"});
  expect_refusal(
      pair, kMemoryCap + "yes 1 2>&- | tr -d '\\n' 2>&- | epicflow a.png b.png - /dev/stdin out",
      {"line 1", "limit"});
  run(pair, blank_frame({11000, 11000}));
  expect_refusal(pair, kMemoryCap + "epicflow big big - matches out", {"out of memory"});
}

TEST(Epicflow, An8KFrameWorks) {
  if (GEOFLOW_SANITIZED) GTEST_SKIP() << "too slow and too large under a sanitizer";
  const PairFiles pair({1, 1});
  const cv::Size size(7680, 4320);
  pair.write("matches", table_of(grid_matches(size, 500, pair.motion)));
  const cv::Mat flow =
      flow_after(pair, blank_frame(size) + "epicflow big big - matches out -iter 0");
  ASSERT_EQ(flow.size(), size);
  const auto is_right = [](const cv::Vec2f& vector) {
    return std::abs(vector[0] - PairFiles::kShift[0]) + std::abs(vector[1] - PairFiles::kShift[1]) <
           0.05;
  };
  EXPECT_TRUE(std::all_of(flow.ptr<cv::Vec2f>(), flow.ptr<cv::Vec2f>() + flow.total(), is_right));
}

}  // namespace
}  // namespace geoflow::test
