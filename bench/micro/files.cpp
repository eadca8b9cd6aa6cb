// The readers and the writers, on files in the page cache. Rates count the pixels of the frame
// that a file belongs to.

#include <opencv2/imgcodecs.hpp>
#include <string>

#include "bench/data/pair_folder.h"
#include "bench/micro/throughput.h"
#include "geoflow/formats/image/pfm.h"
#include "geoflow/io.h"

namespace geoflow::bench {
namespace {

size_t bytes_of(const cv::Mat& mat) {
  return mat.total() * mat.elemSize();
}

size_t bytes_of(const std::vector<cv::Vec4f>& matches) {
  return matches.size() * sizeof(cv::Vec4f);
}

/// `work` returns the bytes that it made or took in memory.
template <class Work>
void time_file(benchmark::State& state, const Path& path, Work work) {
  size_t bytes = 0;
  for ([[maybe_unused]] auto iteration : state) bytes = work();
  report_throughput(state, kSintelSize.area(),
                    std::max<size_t>(bytes, std::filesystem::file_size(path)));
}

void image_reader(benchmark::State& state, const char* name) {
  const ScratchFolder scratch;
  const Path path = scratch / name;
  // A compression level makes OpenCV choose a filter for each row, as the data sets' writers did.
  const std::vector<int> options = {cv::IMWRITE_PNG_COMPRESSION, 6};
  cv::imwrite(path, micro_scene().frame1, options);
  time_file(state, path, [&] { return bytes_of(read_image(path)); });
}

void edge_reader(benchmark::State& state, const char* name) {
  const ScratchFolder scratch;
  const Path path = scratch / name;
  write_edges(path, micro_scene().edges);
  time_file(state, path, [&] { return bytes_of(read_edges(path, micro_scene().frame1)); });
}

void match_reader(benchmark::State& state, const MatchStyle& style) {
  const ScratchFolder scratch;
  const Path path = scratch / "matches.txt";
  write_matches(path, make_matches(micro_scene(), style));
  time_file(state, path, [&] { return bytes_of(read_matches(path, kSintelSize)); });
}

void flow_reader(benchmark::State& state, const char* name) {
  const ScratchFolder scratch;
  const Path path = scratch / name;
  write_flow(path, micro_scene().truth);
  time_file(state, path, [&] { return bytes_of(read_flow(path)); });
}

void pfm_reader(benchmark::State& state, const char* name) {
  const ScratchFolder scratch;
  const Path path = scratch / name;
  OutputFile output(path);
  write_pfm(output, micro_scene().edges);
  time_file(state, path, [&] {
    InputFile file(path);
    return bytes_of(read_pfm(file));
  });
}

void flow_writer(benchmark::State& state, const char* name) {
  const ScratchFolder scratch;
  const Path path = scratch / name;
  const cv::Mat& flow = micro_scene().truth;
  time_file(state, path, [&] {
    std::filesystem::remove(path);
    write_flow(path, flow);
    return bytes_of(flow);
  });
}

void by_the_clock(benchmark::internal::Benchmark* benchmark) {
  benchmark->UseRealTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(image_reader, png, "frame.png")->Apply(by_the_clock);
BENCHMARK_CAPTURE(image_reader, jpeg, "frame.jpg")->Apply(by_the_clock);
BENCHMARK_CAPTURE(image_reader, ppm, "frame.ppm")->Apply(by_the_clock);
BENCHMARK_CAPTURE(edge_reader, raw, "edges.bin")->Apply(by_the_clock);
BENCHMARK_CAPTURE(match_reader, whole_numbers, kDenseMatches)->Apply(by_the_clock);
BENCHMARK_CAPTURE(match_reader, decimals, MatchStyle{})->Apply(by_the_clock);
BENCHMARK_CAPTURE(flow_reader, flo, "flow.flo")->Apply(by_the_clock);
BENCHMARK_CAPTURE(flow_reader, kitti, "flow.png")->Apply(by_the_clock);
BENCHMARK_CAPTURE(flow_reader, npy, "flow.npy")->Apply(by_the_clock);
BENCHMARK_CAPTURE(pfm_reader, grey, "map.pfm")->Apply(by_the_clock);
BENCHMARK_CAPTURE(flow_writer, flo, "flow.flo")->Apply(by_the_clock);
BENCHMARK_CAPTURE(flow_writer, kitti, "flow.png")->Apply(by_the_clock);
BENCHMARK_CAPTURE(flow_writer, npy, "flow.npy")->Apply(by_the_clock);

}  // namespace
}  // namespace geoflow::bench
