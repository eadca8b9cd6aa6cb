#include <gtest/gtest.h>

#include <random>

#include "tests/formats/parsers.h"

namespace geoflow::test {
namespace {

constexpr int kMutantsOfASeed = 300;

void mutate(std::string& bytes, std::mt19937& random) {
  if (bytes.empty()) return;
  // Most of a format's rules are about its start.
  const size_t at =
      random() % (random() % 2 == 0 ? bytes.size() : std::min<size_t>(bytes.size(), 80));
  constexpr std::string_view kSyntax = "0123456789 \n\r,;.-e#\"()";
  switch (random() % 5) {
    case 0:
      bytes[at] = static_cast<char>(random());
      break;
    case 1:
      bytes.insert(at, 1, kSyntax[random() % kSyntax.size()]);
      break;
    case 2:
      bytes.erase(at, 1 + random() % 4);
      break;
    case 3:
      bytes.insert(at, bytes.substr(random() % bytes.size(), 8));
      break;
    default:
      bytes.resize(at);
  }
}

TEST(Parsers, AcceptTheirSeedsAndKeepTheirPromisesOnMutants) {
  for (const Parser& parser : all_parsers()) {
    SCOPED_TRACE(parser.name);
    std::mt19937 random(1);
    int accepted = 0;
    int refused = 0;
    for (const std::string& seed : parser.seeds) {
      EXPECT_TRUE(parser.accepts(seed)) << testing::PrintToString(seed);
      for (int i = 0; i < kMutantsOfASeed; ++i) {
        std::string mutant = seed;
        for (int changes = 0; changes <= i % 3; ++changes) mutate(mutant, random);
        ASSERT_NO_THROW(++(parser.accepts(mutant) ? accepted : refused))
            << testing::PrintToString(mutant);
      }
    }
    EXPECT_GT(accepted, 0);
    EXPECT_GT(refused, 0);
  }
}

}  // namespace
}  // namespace geoflow::test
