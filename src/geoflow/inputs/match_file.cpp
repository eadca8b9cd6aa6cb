#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/image/image.h"
#include "geoflow/formats/text/table.h"
#include "geoflow/inputs/matches.h"
#include "geoflow/io.h"

namespace geoflow {
namespace {

constexpr std::string_view kColumnNames[] = {"x1", "y1", "x2", "y2"};

/// Room is set aside for rows this short, up to a length from which growing costs little.
constexpr uint64_t kShortRowBytes = 12;
constexpr uint64_t kMostReserved = uint64_t{1} << 22;

}  // namespace

std::vector<cv::Vec4f> parse_matches(InputFile& file, int64_t most) {
  if (is_npy(file)) file.refuse("a NumPy array; write the matches as text, with numpy.savetxt");
  if (is_image(file)) file.refuse("an image, not a table of matches; check the order of the files");
  MatchSieve sieve(file, "line",
                   std::min(file.remaining().value_or(0) / kShortRowBytes, kMostReserved), most);
  read_table(file, {4, 4, kColumnNames}, [&](std::span<const float> row, int64_t line) {
    sieve.add({row[0], row[1], row[2], row[3]}, line);
  });
  return sieve.finish();
}

std::vector<cv::Vec4f> read_matches(const std::string& path, cv::Size size, const Warn& warn) {
  InputFile file(path, warn);
  std::vector<cv::Vec4f> matches = parse_matches(file);
  check_match_extent(matches, size, file);
  return matches;
}

}  // namespace geoflow
