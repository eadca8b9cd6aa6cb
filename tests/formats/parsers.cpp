#include "tests/formats/parsers.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "cli/batch_list.h"
#include "geoflow/formats/array/npy.h"
#include "geoflow/formats/array/npz.h"
#include "geoflow/formats/image/exif.h"
#include "geoflow/formats/image/pfm.h"
#include "geoflow/formats/image/png.h"
#include "geoflow/formats/image/png_chunks.h"
#include "geoflow/formats/raster.h"
#include "geoflow/formats/text/fields.h"
#include "geoflow/formats/text/table.h"
#include "geoflow/inputs/edges.h"
#include "geoflow/inputs/flow_file.h"
#include "geoflow/inputs/frames.h"
#include "geoflow/inputs/matches.h"
#include "geoflow/inputs/sample_check.h"
#include "tests/support/samples.h"

namespace geoflow::test {
namespace {

constexpr int kSide = 16;
const Warn kIgnore = [](const std::string&) {};

void require(bool condition, const std::string& promise) {
  if (!condition) throw std::logic_error("broken promise: " + promise);
}

template <class Read>
bool accepted_by(std::string_view bytes, Read read) {
  try {
    InputFile file("sample", bytes, kIgnore);
    read(file);
    return true;
  } catch (const Error& error) {
    const std::string message = error.what();
    require(message.starts_with("sample: ") && message.find('\n') == message.npos, message);
    return false;
  }
}

void read_as_edges(InputFile& file) {
  cv::Mat frame(kSide, kSide, CV_8UC1);
  for (int i = 0; i < kSide * kSide; ++i) frame.data[i] = static_cast<uchar>(i * i);
  const cv::Mat edges = read_edges(file, frame);
  require(edges.size() == frame.size() && edges.type() == CV_32FC1, "edges match the frame");
  const auto in_range = [](float value) { return value >= 0 && value <= 1; };
  require(std::ranges::all_of(numbers_of<float>(edges), in_range), "edges lie in 0-1");
}

void read_as_image(InputFile& file) {
  const cv::Mat image = read_frame(file);
  require(!image.empty() && (image.type() == CV_8UC1 || image.type() == CV_8UC3), "a frame");
}

void read_as_flow(InputFile& file) {
  require(read_flow(file).type() == CV_32FC2, "flow has two floats a pixel");
}

void read_as_matches(InputFile& file) {
  const std::vector<cv::Vec4f> matches = parse_matches(file);
  check_match_extent(matches, {200, 100}, file);
  for (const cv::Vec4f& match : matches) {
    for (const float x : match.val) require(std::abs(x) <= kMaxCoordinate, "matches are finite");
  }
}

void read_as_samples(InputFile& file) {
  const SparseFile sparse = read_sparse(file, {kSide, kSide}, {.unknown = {7}});
  require(sparse.values.depth() == CV_32F && !sparse.values.empty(), "samples are floats");
  check_samples(sparse, {}, {kSide, kSide}, {}, false, file);
}

/// Points and grids.
bool accepts_text_map(std::string_view bytes) {
  accepted_by(bytes, [](InputFile& file) { read_mask(file, {3, 2}); });
  return accepted_by(bytes, read_as_samples) || accepted_by(bytes, read_as_edges);
}

bool accepts_list(std::string_view bytes) {
  return accepted_by(bytes, [](InputFile& file) {
    for (const cli::ListLine& line : cli::read_list(file, {})) {
      require(line.text.find('\n') == line.text.npos, "an entry is one line");
    }
  });
}

bool accepts_table(std::string_view bytes) {
  const std::string line = std::string(bytes) + '\n';
  float fast = 0;
  if (const char* end = parse_plain_number(line.data(), fast)) {
    require(parse_number({line.data(), end}) == fast, "both number parsers agree");
  }
  accepted_by(bytes, [](InputFile& file) {
    read_table(file, {3, 9}, [](std::span<const float> row, int64_t /*line*/) {
      require(row.size() >= 3 && row.size() <= 9, "rows have the columns that were asked for");
    });
  });
  return accepted_by(bytes, read_as_matches);
}

/// Mutations seldom survive PNG's checksums. So this builds a sound container from loose bytes:
/// five for the header, two for the lengths of palette and transparency, and the rest, repeated,
/// for those chunks and the rows.
std::string png_from_recipe(std::string_view recipe) {
  constexpr size_t kFields = 7;
  if (recipe.size() <= kFields) return "";
  const auto field = [&](int index) { return static_cast<uint8_t>(recipe[index]); };
  const int width = field(0) % 64;
  const int height = field(1) % 64;
  const int bits = field(2) % 32;
  const int type = field(3) % 8;
  const bool interlaced = field(4) % 2 == 1;
  size_t taken = 0;
  const auto take = [&](size_t count) {
    std::string bytes;
    while (bytes.size() < count) bytes += recipe[kFields + taken++ % (recipe.size() - kFields)];
    return bytes;
  };
  std::string png = png_start(width, height, bits, type, interlaced);
  if (field(5) > 0) png += png_chunk("PLTE", take(field(5)));
  if (field(6) > 0) png += png_chunk("tRNS", take(field(6)));

  constexpr std::string_view kPassOfPixel[] = {"16462646", "77777777", "56565656", "77777777",
                                               "36463646", "77777777", "56565656", "77777777"};
  constexpr int kChannels[] = {1, 1, 3, 1, 2, 1, 4, 1};
  std::string rows;
  for (char pass = '1'; pass <= (interlaced ? '7' : '1'); ++pass) {
    for (int y = 0; y < height; ++y) {
      int pixels = 0;
      for (int x = 0; x < width; ++x) pixels += !interlaced || kPassOfPixel[y % 8][x % 8] == pass;
      if (pixels > 0) rows += take(1 + (pixels * kChannels[type] * bits + 7) / 8);
    }
  }
  return png + png_end(rows);
}

bool accepts_png(std::string_view bytes) {
  const std::string png =
      bytes.starts_with(kPngSignature) ? std::string(bytes) : png_from_recipe(bytes);
  accepted_by(png, read_as_flow);
  accepted_by(png, [](InputFile& file) {
    require(read_png(file, Alpha::keep).channels() != 2, "grey with alpha becomes BGRA");
  });
  return accepted_by(png, read_as_image);
}

bool accepts_npy(std::string_view bytes) {
  accepted_by(bytes, read_as_edges);
  accepted_by(bytes, read_as_flow);
  accepted_by(bytes, read_as_image);
  accepted_by(bytes, read_as_matches);
  accepted_by(bytes, read_as_samples);
  return accepted_by(bytes, [](InputFile& file) { read_npy(file); });
}

bool accepts_npz(std::string_view bytes) {
  const auto accepts = [](std::string_view archive) {
    InputFile start("", archive);
    return is_npz(start) &&
           (accepted_by(archive, read_as_matches) || accepted_by(archive, read_as_flow));
  };
  if (bytes.starts_with("PK")) return accepts(bytes);
  // Mutations seldom survive the checksums, so loose arrays are packed: those between the marks.
  std::vector<std::pair<std::string, std::string>> arrays;
  for (const char* name : {"keypoints0", "keypoints1", "matches"}) {
    const size_t end = std::min(bytes.find("\x93NUMPY", 1), bytes.size());
    if (end > 0) arrays.emplace_back(name, bytes.substr(0, end));
    bytes.remove_prefix(end);
  }
  return accepts(npz_file(arrays, arrays.size() == 1));
}

bool accepts_exif(std::string_view bytes) {
  const OrientationTag tag = find_orientation(bytes);
  if (tag.value == 1) return false;
  require(tag.position < bytes.size() && bytes[tag.position] == tag.value, "the tag's place");
  require(turn_upright(cv::Mat1b(2, 3, uchar{0}), tag.value).total() == 6, "no pixel is lost");
  return true;
}

bool accepts_netpbm(std::string_view bytes) {
  accepted_by(bytes, read_as_edges);
  return accepted_by(bytes, read_as_image) ||
         accepted_by(bytes, [](InputFile& file) { require(!read_pfm(file).empty(), "a map"); });
}

/// .flo and raw edge maps.
bool accepts_floats(std::string_view bytes) {
  return accepted_by(bytes, read_as_flow) || accepted_by(bytes, read_as_edges);
}

template <class Number>
std::string ramp(int count, double step) {
  cv::Mat_<Number> numbers(1, count);
  for (int i = 0; i < count; ++i) numbers(i) = static_cast<Number>(i % 11 * step);
  return bytes_of(numbers);
}

std::vector<std::string> png_seeds() {
  std::vector<std::string> seeds;
  for (const auto& [bits, type] : std::vector<std::pair<char, char>>{
           {1, 0}, {8, 0}, {16, 0}, {8, 2}, {16, 2}, {2, 3}, {8, 3}, {8, 4}, {16, 6}}) {
    for (const char interlaced : {'\0', '\1'}) {
      seeds.push_back({19, 18, bits, type, interlaced, 12, 2, 4, 3, 0, 1, 2, 4, 4});
    }
    seeds.push_back(png_from_recipe(seeds.back()));
  }
  return seeds;
}

}  // namespace

std::vector<Parser> all_parsers() {
  constexpr int kArea = kSide * kSide;
  const std::string csv = "# title\r\nx1,y1,x2,y2\r\n1,2,3.5,4\r\n\"5\",6,-7e1,8,nan\r\n";
  const std::string points = npy_file("<f4", "3, 2", ramp<float>(6, 3));
  const std::string indices = npy_file("|i1", "3,", "\2\xFF\1");
  const std::string flow = npy_file("<f4", "2, 1, 5", ramp<float>(10, 1));
  std::string grid;
  for (int i = 1; i <= kArea; ++i) grid += i % kSide == 0 ? "1\n" : "0.5 ";
  return {
      {"table",
       accepts_table,
       {"10.25 20 30 40\n1 2 3 4 0.5 7\n\t5\t6\tinf\t1.#QNAN", csv, widen(csv, 2, false, true),
        widen(csv, 4, true, false), "\uFEFF1,5;2;3,25;4\n% note\n;;;\n5;6;7;+8\n",
        ",0,1,2,3\n0,1,2,3,4\n1,5,6,7,8\n", "2\nid|y1|x1|y2|x2\na|1|2|3|\u22124\r",
        "# y0 x0 y1 x1\n1 2 3 4\n", "1\n2\n3\n4\n5\n6\n7\n8\n",
        "a\tb\tc\td\n1\t\t3\t4\n1\t2\t3\t4\nNA\t2\t3\t#N/A"}},
      {"text_map",
       accepts_text_map,
       {"id;y;x (px);z\n1;2;3;4,5\n2;3;4;\n", "1 2 3 4\n5 6 7 8\n", "0,1,2\n1,0,1,\n0,0,1,\n",
        grid}},
      {"list",
       accepts_list,
       {"a b - m 'o 1' -iter 0 # note\n", widen("a,b,,m,\"o\"\"\",-k 2\r\n", 2, false, true),
        "sep=;\rout;frame1;frame2;matches;-k\ro;a;b;m;2\r;;;;"}},
      {"npz",
       accepts_npz,
       {points + points + indices, npz_file({{"a", flow}}, false), npz_file({{"a", flow}}, true),
        npz_file({{"keypoints0", points}, {"keypoints1", points}, {"matches", indices}}, false)}},
      {"exif",
       accepts_exif,
       {exif_block(6, false), exif_block(3, true),
        std::string("Exif\0\0", 6) + exif_block(8, true)}},
      {"png", accepts_png, png_seeds()},
      {"npy",
       accepts_npy,
       {npy_file("<f4", "16, 16", ramp<float>(kArea, 0.1)),
        npy_file("|u1", "16, 16, 3", std::string(3 * kArea, 'a')),
        npy_file(">f8", "2, 3, 2", ramp<double>(12, 1), true),
        npy_file("<f2", "3, 1, 2", ramp<ushort>(6, 6000)),
        npy_file("<f4", "2, 3, 1, 2", ramp<float>(12, 1)),
        npy_file("<i8", "2L, 2L", ramp<double>(4, 1))}},
      {"netpbm",
       accepts_netpbm,
       {"P5 16 16 255\n" + ramp<uchar>(kArea, 20), "P6\n# note\n2 1\n1023\n" + ramp<ushort>(6, 3),
        "P2\r\n2 2\r\n15\r\n0 5 10 15", "P3 1 1 65535 1 2 3\n",
        "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 3\nMAXVAL 99\nTUPLTYPE RGB\nENDHDR\n" + ramp<uchar>(6, 9),
        "PF\n1 2\n1.0\n" + ramp<float>(6, 1), "Pf\n16 16\n-1\n" + ramp<float>(kArea, 0.1)}},
      {"floats",
       accepts_floats,
       {flo_file(3, 2, ramp<float>(12, 2e8)), ramp<float>(kArea, 0.1), ramp<float>(kArea + 9, 25),
        ramp<double>(kArea, 0.1)}},
  };
}

}  // namespace geoflow::test
