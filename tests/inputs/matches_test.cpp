#include "geoflow/inputs/matches.h"

#include <gtest/gtest.h>

#include <cstdio>
#include <random>

#include "geoflow/formats/text/table.h"
#include "geoflow/formats/text/text.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"

namespace geoflow::test {
namespace {

using MatchList = std::vector<cv::Vec4f>;

const std::string kClean = "10 20 150 22.5\n30 40 -3.25 41\n50 60 51 61\n";
const MatchList kExpected = {{10, 20, 150, 22.5}, {30, 40, -3.25, 41}, {50, 60, 51, 61}};

MatchList parse(const std::string& text, const Warn& warn = {}, cv::Size size = {200, 100}) {
  InputFile file("m.txt", text, warn);
  MatchList matches = parse_matches(file);
  check_match_extent(matches, size, file);
  return matches;
}

testing::AssertionResult is_refused(const std::string& text, std::vector<std::string> parts) {
  parts.emplace_back("m.txt: ");
  return refuses([&] { parse(text); }, parts);
}

std::string replace(std::string text, const std::string& from, const std::string& to) {
  for (size_t at = text.find(from); at != text.npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

void expect_same_as_clean(const std::vector<std::string>& variants) {
  for (const std::string& text : variants) {
    SCOPED_TRACE(text);
    Warnings warnings;
    EXPECT_EQ(parse(text, warnings.sink), kExpected);
    EXPECT_EQ(warnings.text, "");
  }
}

TEST(Matches, BlanksAndLineEndsDoNotMatter) {
  expect_same_as_clean({kClean, replace(kClean, "\n", "\r\n"), replace(kClean, "\n", "\r"),
                        replace(kClean, " ", "\t"), replace(kClean, " ", " \t  "),
                        replace(kClean, " ", "\xC2\xA0"), "\n\n" + replace(kClean, "\n", "\n \t\n"),
                        "  " + replace(kClean, "\n", "  \n\t"), kClean.substr(0, kClean.size() - 1),
                        kClean + "\x1A"});
}

TEST(Matches, EncodingsDoNotMatter) {
  const std::string text = replace("# caf\xE9\n" + kClean, "\n", "\r\n");
  expect_same_as_clean({text, "\xEF\xBB\xBF" + kClean});
  for (const int bytes : {2, 4}) {
    for (const bool big : {false, true}) {
      expect_same_as_clean({widen(text, bytes, big, true), widen(text, bytes, big, false)});
    }
  }
}

TEST(Matches, SpellingsOfNumbersDoNotMatter) {
  expect_same_as_clean({replace(kClean, "150", "1.5e+02"), replace(kClean, "51", "+51."),
                        replace(kClean, "61", "6.100000000000000000E1"),
                        replace(kClean, "-", "\xE2\x88\x92"), replace(kClean, "40", "\"40\"")});
}

TEST(Matches, FurtherColumnsAreIgnored) {
  for (const std::string tail : {" 4.65", " 4.65 6401", " 1 nan 3", " good, I think", " # note"}) {
    expect_same_as_clean({replace(kClean, "\n", tail + "\n")});
  }
  expect_same_as_clean({replace(replace(kClean, " ", ","), "\n", ",4.65,6401\n")});
  EXPECT_EQ(parse("1,2,3,4,50,6\n7,8,9,10,11,0\n"), (MatchList{{1, 2, 3, 4}, {7, 8, 9, 10}}));
}

TEST(Matches, SeparatorsDoNotMatter) {
  for (const std::string separator : {",", ", ", " , ", ";", "; ", "|"}) {
    const std::string text = replace(kClean, " ", separator);
    expect_same_as_clean({text, replace(text, "\n", separator + "\n"), text + ",,,\n;;;\n"});
  }
}

TEST(Matches, TitlesHeadersAndCommentsAreSkipped) {
  for (const std::string top : {"x1 y1 x2 y2\n", "Matches of frame 12\n\nu v s t\n", "3\n",
                                "# 1 2 3 4\n", "% a\n", "sep=;\n", "2024 results, run 7\n"}) {
    expect_same_as_clean({top + kClean, top + replace(kClean, " ", ",")});
  }
  expect_same_as_clean({replace(kClean, "\n", "\n # note\n%note\n")});
}

TEST(Matches, AHeaderLocatesTheColumns) {
  const std::string indexed = "0,10,20,150,22.5\n1,30,40,-3.25,41\n2,50,60,51,61\n";
  expect_same_as_clean({",a,b,c,d\n" + indexed, ",0,1,2,3\n" + indexed,
                        "id,X1,Y1,X2,Y2\n" + indexed,
                        "x1 x2 y1 y2\n10 150 20 22.5\n30 -3.25 40 41\n50 51 60 61\n"});
}

TEST(Matches, HeadersAreKnownByManySpellings) {
  const std::string swapped = "20 10 22.5 150\n40 30 41 -3.25\n60 50 61 51\n";
  expect_same_as_clean({"y0 x0 y1 x1\n" + swapped, "# y1 x1 y2 x2\n" + swapped,
                        "row1 col1 row2 col2\n" + swapped,
                        "Y_1 (px);X_1 (px);Y_2 [px];X_2\n" + replace(swapped, " ", ";"),
                        "# y1 x1 y2 x2 was the old order\n" + kClean,
                        R"("x1" "y1" "x2" "y2")"
                        "\n\"1\" " +
                            replace(kClean, "1\n5", "1\n\"3\" 5").insert(15, "\"2\" ")});
}

TEST(Matches, ARowWithAnEmptyCellIsSkippedAsNanIs) {
  for (const std::string separator : {",", ";", "\t"}) {
    for (const std::string row :
         {"1 2 3 \n", "1  3 4\n", " 2 3 4\n", "1 2  \n", "1 NA 3 4\n", "1 2 #N/A 4\n"}) {
      for (const std::string& text : {kClean + row, ("a b c d\n" + row).append(kClean)}) {
        Warnings warnings;
        EXPECT_EQ(parse(replace(text, " ", separator), warnings.sink), kExpected) << text;
        EXPECT_TRUE(one_line_with(warnings.text, {"skipped 1 row"})) << text;
      }
    }
  }
}

TEST(Matches, NumbersAreTakenFourAtATimeFromShortLines) {
  const std::string column = replace(kClean, " ", "\n");
  expect_same_as_clean({column, "Matches\n" + column});
  std::string many;
  for (int i = 0; i < 50; ++i) many += column;
  EXPECT_EQ(parse(many).size(), 150);
  EXPECT_EQ(parse(many).back(), kExpected.back());
  EXPECT_TRUE(is_refused(column + "7\n", {"line 13", "1 of its 4"}));
  EXPECT_TRUE(is_refused(column + "Killed\n" + column, {"line 13", "Killed"}));
  EXPECT_TRUE(is_refused(many + kClean, {"line 601"}));
  Warnings warnings;
  EXPECT_EQ(parse("1 2\n3 4\n", warnings.sink), (MatchList{{1, 2, 3, 4}}));
  EXPECT_TRUE(one_line_with(warnings.text, {"two lines"}));
}

TEST(Matches, FromSmallerFramesGetAWarningWithTheScale) {
  const auto warning_of = [](cv::Rect2f region, cv::Point2f motion = {}) {
    std::string text;
    for (int i = 0; i < 400; ++i) {
      const int row = i / 20;
      const cv::Point2f start(region.x + region.width * (i % 20 + 0.5) / 20,
                              region.y + region.height * (row + 0.5) / 20);
      text += cv::format("%f %f %f %f\n", start.x, start.y, start.x + motion.x, start.y + motion.y);
    }
    Warnings warnings;
    parse(text, warnings.sink);
    return warnings.text;
  };
  EXPECT_TRUE(one_line_with(warning_of({0, 0, 100, 50}), {"200 x 100", "by about 2\n"}));
  EXPECT_TRUE(one_line_with(warning_of({0, 0, 150, 75}), {"by about 1.3\n"}));
  EXPECT_TRUE(one_line_with(warning_of({0, 0, 168, 84}, {3, 1}), {"by about 1.18\n"}));
  EXPECT_EQ(warning_of({0, 0, 168, 84}, {32, 16}), "");
  EXPECT_TRUE(one_line_with(warning_of({0, 0, 50, 50}), {"4 in x and 2 in y"}));
  EXPECT_TRUE(one_line_with(warning_of({0, 0, 1, 1}), {"normalised"}));
  for (const cv::Rect2f region : {cv::Rect2f(0, 0, 200, 100), {0, 0, 200, 40}, {60, 30, 60, 30}}) {
    EXPECT_EQ(warning_of(region), "");
  }
}

TEST(Matches, DecimalCommasAreReadWhereTheSeparatorSettlesIt) {
  const std::string text = replace(kClean, ".", ",");
  expect_same_as_clean({text, replace(text, " ", ";"), replace(text, " ", "\t"),
                        replace(text, " ", ", "),
                        "10,20,150,\"22,5\"\n30,40,\"-3,25\",41\n50,60,51,61\n"});
}

TEST(Matches, AmbiguousCommasAreRefused) {
  EXPECT_TRUE(is_refused(replace(replace(kClean, ".", ","), " ", ","), {"line 3", "decimal"}));
  EXPECT_TRUE(is_refused("1,2,3,4\n1,2,3,5,4\n", {"line 2", "decimal"}));
  EXPECT_TRUE(is_refused("10,5,20,5,11,5,21,5\n", {"line 1", "decimal"}));
  EXPECT_TRUE(is_refused("10,20,11,50,21,25\n10,20,11,05,21,25\n", {"line 2", "decimal"}));
  EXPECT_TRUE(is_refused("1 2 3 4\n10 20 1,024 21\n", {"line 2", "thousands"}));
}

TEST(Matches, ABrokenLineIsRefusedByNumber) {
  for (const std::string line : {"1 2 3", "1 2 x 4", "1 2 3 4x", "1,,3,4", "Killed", "7",
                                 "1 2 3 4.5.6", "10,5 20,5", "x1 y1 x2 y2"}) {
    SCOPED_TRACE(line);
    EXPECT_TRUE(is_refused(replace(kClean + "@\n5 6 7 8\n", "@", line), {"line 4:", line}));
    EXPECT_TRUE(is_refused(replace(kClean, "\n", "\r\n") + line, {"line 4:", line}));
  }
  EXPECT_TRUE(is_refused("1\t2\t3\t4\n1 005\t2\t3\t4\n", {"line 2:"}));
  EXPECT_TRUE(is_refused("1,2,3,4\n1,2,\n", {"line 2:"}));
  EXPECT_TRUE(is_refused("1 2 3\n" + kClean, {"line 1:"}));
  EXPECT_TRUE(is_refused("1 2 x 4\n" + kClean, {"line 1:"}));
  EXPECT_TRUE(is_refused(kClean + "1 2 3 4 5" + std::string(9, '\0') + kClean, {"line 4: binary"}));
}

TEST(Matches, RowsThatAreNotFiniteAreSkippedWithOneWarning) {
  Warnings warnings;
  const std::string bad = "nan 1 2 3\n1 2 Inf 3\n1 2 3 -inf\n1 2 -1.#IND 3\n1 2 1e999 -nan(ind)\n";
  EXPECT_EQ(parse(kClean + bad, warnings.sink), kExpected);
  EXPECT_TRUE(one_line_with(warnings.text, {"m.txt", "5 rows", "line 4"}));
  EXPECT_TRUE(is_refused(bad, {"no matches"}));
}

TEST(Matches, AFileWithoutMatchesIsRefused) {
  for (const std::string text : {"", "\n \n", "# none\n", "x1,y1,x2,y2\n"}) {
    EXPECT_TRUE(is_refused(text, {"no matches"}));
  }
  EXPECT_TRUE(is_refused(png_start(1, 1, 8, 0), {"an image", "order"}));
  EXPECT_TRUE(is_refused(npy_file("<f4", "0, 4", ""), {"no matches"}));
}

TEST(Matches, SlightlyOutlyingStartsAndFarTargetsAreAccepted) {
  Warnings warnings;
  EXPECT_EQ(parse("200 100 1e6 -1e6\n-1 -1 0 0\n", warnings.sink),
            (MatchList{{200, 100, 1e6, -1e6}, {-1, -1, 0, 0}}));
  EXPECT_EQ(warnings.text, "");
  parse(kClean + "300 50 0 0\n", warnings.sink);
  EXPECT_TRUE(one_line_with(warnings.text, {"1 of 4", "outside"}));
}

TEST(Matches, AnotherImageSizeIsRefusedWithBothExtents) {
  EXPECT_TRUE(
      is_refused("5 6 1 1\n390 20 1 1\n300 190 1 1\n", {"200 x 100", "5 to 390", "6 to 190"}));
  std::string swapped;
  for (int x = 0; x < 150; ++x) swapped += "50 " + std::to_string(x) + " 0 0\n";
  EXPECT_TRUE(is_refused(swapped, {"200 x 100", "0 to 149", "swapped"}));
}

TEST(Matches, InMemoryMayStartOutsideACrop) {
  Warnings warnings;
  MatchList storage;
  EXPECT_EQ(as_matches(kExpected, {15, 25}, Origin("matches", warnings.sink), storage).size(), 3);
  EXPECT_TRUE(one_line_with(warnings.text, {"2 of 3", "15 x 25"}));
}

TEST(Matches, ATransposedTableIsRefused) {
  const std::string row = replace(std::string(300, 'x'), "x", "7 ") + "\n";
  EXPECT_TRUE(is_refused(row + row + row + row, {"transpose"}));
}

TEST(Matches, LimitsAreEnforced) {
  static_assert(kMaxMatches >= 7680 * 4320);
  EXPECT_TRUE(is_refused(kClean + "1 2 3 2e7\n", {"line 4", "limit"}));
  const std::string longest = "1 2 3 4" + std::string(kMaxLineLength - 7, ' ');
  EXPECT_EQ(parse(kClean + longest + "\n").size(), 4);
  EXPECT_TRUE(is_refused(kClean + longest + " \n", {"line 4", std::to_string(kMaxLineLength)}));
  InputFile file("m.txt", kClean);
  EXPECT_TRUE(refuses([&] { parse_matches(file, 2); }, {"limit of 2 matches"}));
  EXPECT_TRUE(refuses([] { read_matches("/dev/zero", {1, 1}); }, {"line 1", "binary"}));
}

TEST(Matches, ManyRandomRowsSurviveARoundTrip) {
  std::mt19937 random(1);
  std::uniform_real_distribution<float> coordinate(0, 99);
  MatchList matches(110'000);
  std::string text;
  for (cv::Vec4f& match : matches) {
    for (float& x : match.val) x = coordinate(random);
    char line[80];
    std::snprintf(line, sizeof line, "%.9g %.9g %.9g %.9g\r\n", match[0], match[1], match[2],
                  match[3]);
    text += line;
  }
  const Scratch scratch;
  EXPECT_TRUE(read_matches(scratch.write("m", text), {100, 100}) == matches);
  EXPECT_TRUE(is_refused(text + "1 2", {"line 110001:"}));
}

TEST(Table, GivesEachRowsNumbersAndLine) {
  InputFile file("t", "x,y,r,g,b\n1,2,3,4,5\n\n6,7,8,9,10\n");
  std::vector<std::vector<float>> rows;
  std::vector<int64_t> lines;
  read_table(file, {3, 100}, [&](std::span<const float> numbers, int64_t line) {
    rows.emplace_back(numbers.begin(), numbers.end());
    lines.push_back(line);
  });
  EXPECT_EQ(rows, (std::vector<std::vector<float>>{{1, 2, 3, 4, 5}, {6, 7, 8, 9, 10}}));
  EXPECT_EQ(lines, (std::vector<int64_t>{2, 4}));
}

}  // namespace
}  // namespace geoflow::test
