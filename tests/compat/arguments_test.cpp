#include "compat/arguments.h"

#include <gtest/gtest.h>

#include <iterator>
#include <random>

#include "tests/support/scratch.h"

namespace geoflow::test {
namespace {

using compat::Arguments;
using Values = std::vector<float>;

Arguments parse(const std::string& line) {
  std::istringstream words(line);
  return compat::parse_arguments({std::istream_iterator<std::string>(words), {}});
}

/// p, n, k, iter, alpha, gamma, delta, sigma.
Values values_after(const std::string& flags) {
  const FlowOptions options = parse("a b e m o " + flags).job.options;
  const InterpolationOptions& in = options.interpolation;
  const RefinementOptions& re = options.refinement;
  return {in.outlier_reach, in.fit_reach, in.edge_firmness, static_cast<float>(re.iterations),
          re.alpha,         re.gamma,     re.delta,         re.sigma};
}

TEST(Arguments, FilesAndDefaults) {
  const FlowJob job = parse("a b e m o.png").job;
  EXPECT_EQ((std::vector{job.frame1, job.frame2, job.edges, job.matches, job.output}),
            (std::vector<std::string>{"a", "b", "e", "m", "o.png"}));
  EXPECT_FALSE(job.format_by_extension);
  EXPECT_EQ(parse("a b - m o").job.edges, "");
  EXPECT_EQ(values_after(""), (Values{25, 100, 0.8F, 5, 1, 0.71F, 0, 1}));
}

TEST(Arguments, EveryNameSetsItsValue) {
  const Values expected{1, 2, 3, 4, 5, 6, 7, 8};
  EXPECT_EQ(values_after("-p 1 -n 2 -k 3 -i 4 -a 5 -g 6 -d 7 -s 8"), expected);
  EXPECT_EQ(values_after("-prefnn 1 -nn 2 -k 3 -iter 4 -alpha 5 -gamma 6 -delta 7 -sigma 8"),
            expected);
  EXPECT_EQ(values_after("-p 1.000000 -n 2e0 -k .3e1 -i +4 --alpha 5. --gamma=6 -d 7 -s 8"),
            expected);
  const Arguments arguments =
      parse("a b e m o -nw -paper -threads 3.0 -timings -fast -no-fill-holes -effort fastest");
  EXPECT_EQ(arguments.job.options.effort, Effort::fastest);
  EXPECT_TRUE(arguments.job.options.fast);
  EXPECT_FALSE(arguments.job.options.fill_holes);
  EXPECT_FALSE(arguments.job.options.interpolation.affine);
  EXPECT_EQ(arguments.job.options.interpolation.method, Method::paper);
  EXPECT_EQ(arguments.job.options.threads, 3);
  EXPECT_TRUE(arguments.timings);
}

TEST(Arguments, PresetsApplyFromLeftToRight) {
  EXPECT_EQ(values_after("-sintel"), (Values{25, 160, 1.1F, 5, 1, 0.72F, 0, 1.1F}));
  EXPECT_EQ(values_after("-kitti"), (Values{25, 160, 1.1F, 2, 1, 0.77F, 0, 1.7F}));
  EXPECT_EQ(values_after("-middlebury"), (Values{15, 65, 0.2F, 25, 1, 0.72F, 0, 1.1F}));
  EXPECT_EQ(values_after("-iter 0 -kitti"), values_after("-kitti"));
  EXPECT_EQ(values_after("-kitti -iter 9 -iter 0")[3], 0);
  EXPECT_FALSE(parse("a b e m o -nw -sintel").job.options.interpolation.affine);
}

TEST(Arguments, HelpAndVersionNeedNoFiles) {
  for (const char* flag : {"-h", "-help", "--help"}) {
    EXPECT_TRUE(parse(flag).help && !parse(flag).has_job);
  }
  EXPECT_TRUE(parse("-version").version);
  EXPECT_TRUE(parse("a b e m o -h").has_job);
}

TEST(Arguments, ABadValueIsRefusedUnderTheNameAsTyped) {
  for (const std::string flags :
       {"-k", "-alpha", "-k x", "-g nan", "-d inf", "-k -1", "-nn 0", "-p -1", "-n 0.5", "-i 1e99",
        "-iter 10001", "-sigma 101", "-alpha 2e6", "-threads -1", "-threads 1025", "-n 1e999"}) {
    EXPECT_TRUE(refuses([&] { values_after(flags); }, {flags})) << flags;
  }
  EXPECT_TRUE(refuses([] { values_after("-iter -sintel"); }, {"-iter"}));
  EXPECT_TRUE(refuses([] { values_after("-k -1 -sintel"); }, {"-k -1"}));
}

TEST(Arguments, WhatTheOriginalToleratesIsReadAsThereWithAWarning) {
  for (const auto& [sloppy, exact] : {std::pair<std::string, std::string>("-nn 160.5", "-nn 160"),
                                      {"-iter 2.5", "-iter 2"},
                                      {"-k 0.8f", "-k 0.8"},
                                      {"-iter -1", "-iter 0"},
                                      {"-p 30px", "-p 30"},
                                      {"-a 2,5", "-a 2"}}) {
    EXPECT_EQ(values_after(sloppy), values_after(exact));
    const std::vector<std::string> warnings = parse("a b e m o " + sloppy).job.warnings;
    ASSERT_EQ(warnings.size(), 1);
    EXPECT_TRUE(
        one_line_with(warnings[0], {sloppy, "read as" + exact.substr(exact.find(' ')) + ","}));
  }
  EXPECT_TRUE(parse("a b e m o -nn 160.000000 -k .5 -iter -0").job.warnings.empty());
}

TEST(Arguments, MisuseAsksForTheUsage) {
  for (const char* line : {"", "a b e m", "a b e m -sintel", "a b e m o extra", "a b e m o -x",
                           "a b e m o --x", "a b e m o -sintell", "a b e m o -alph 1"}) {
    EXPECT_THROW(parse(line), compat::UsageError) << line;
  }
  EXPECT_TRUE(refuses([] { values_after("-sintell"); }, {"unknown option -sintell"}));
}

TEST(Arguments, RandomWordsGiveValidOptionsOrARefusal) {
  const std::vector<std::string> vocabulary = {"",   "-",  "--",  "---", "-k",    "--k=", "-k=1",
                                               "-i", "-1", "0.5", "7",   "-nw=1", "-h",   "--=1"};
  std::mt19937 random(1);
  int accepted = 0;
  for (int i = 0; i < 2000; ++i) {
    std::vector<std::string> words = {"a", "b", "e", "m", "o"};
    for (int j = 0; j <= i % 4; ++j) words.push_back(vocabulary[random() % vocabulary.size()]);
    Arguments arguments;
    try {
      arguments = compat::parse_arguments(words);
      ++accepted;
    } catch (const Error& error) {
      EXPECT_TRUE(one_line_with(error.what(), {}));
    }
    EXPECT_NO_THROW(validate(arguments.job.options));
  }
  EXPECT_GT(accepted, 0);
}

}  // namespace
}  // namespace geoflow::test
