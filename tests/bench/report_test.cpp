#include <cmath>

#include "bench/report/plot.h"
#include "bench/report/table.h"
#include "tests/bench/fixture.h"

namespace geoflow::bench {
namespace {

TEST(Table, KeepsOddTextAsTextInEachFormat) {
  const Table table{{"name", "value"}, {{"=1,\"<b>\"|\n", "2"}}};
  EXPECT_EQ(to_csv(table), "name,value\n\"'=1,\"\"<b>\"\"|\n\",2\n");
  EXPECT_EQ(to_markdown(table), "| name | value |\n|---|--:|\n| =1,\"\\<b\\>\"\\|? | 2 |\n");
  EXPECT_TRUE(contains(to_html(table), ">=1,&#34;&#60;b&#62;&#34;|?</td><td>2</td>"));
}

TEST(Table, RoundsToThreeDigits) {
  EXPECT_EQ(rounded(0.012345), "0.0123");
  EXPECT_EQ(rounded(12.345), "12.3");
  EXPECT_EQ(rounded(1234.4), "1234");
  EXPECT_EQ(rounded(0), "0");
  EXPECT_EQ(rounded(NAN), "");
}

TEST(Plot, PlacesPointsOnItsAxesAndDropsTheOthers) {
  const std::string svg =
      to_svg({"<title>",
              {"x", true},
              {"y"},
              {{"line", {{1, 0}, {10, 5}, {100, 10}, {0, 1}, {5, NAN}}}, {"none"}}});
  EXPECT_TRUE(contains(svg, "<circle cx='64' cy='346'"));
  EXPECT_TRUE(contains(svg, "<circle cx='317' cy='195'"));
  EXPECT_TRUE(contains(svg, "<circle cx='570' cy='44'"));
  for (const char* absent : {"nan", "inf", "<title>", "none"}) EXPECT_FALSE(contains(svg, absent));
  EXPECT_FALSE(contains(to_svg({"empty", {"x", true}, {"y"}}), "nan"));
}

}  // namespace
}  // namespace geoflow::bench
