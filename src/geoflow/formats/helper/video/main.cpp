// geoflow-video: FFmpeg's libraries and libtiff, in a process of their own. The file to read or
// write is its standard input, and it opens no other. See video/note.h for its answers.
//
//   geoflow-video read                     -> notes, and the frames of a video
//   geoflow-video pages                    -> notes, and the pages of a TIFF
//   geoflow-video write .EXT RATE ASPECT   pictures, an empty message -> a note

#include <csignal>
#include <cstdio>
#include <new>
#include <opencv2/core.hpp>
#include <vector>

#include "geoflow/formats/helper/video/caller.h"
#include "geoflow/formats/helper/video/jobs.h"

namespace geoflow {
namespace {

VideoNote serve(const std::vector<std::string>& words) {
  try {
    if (words[0] == "read") return decode_video();
    if (words[0] == "pages") return decode_tiff_pages();
    return encode_video(words.at(1), std::stod(words.at(2)), std::stod(words.at(3)));
  } catch (const std::bad_alloc&) {
  } catch (const cv::Exception& error) {
    if (error.code != cv::Error::StsNoMem) refuse("OpenCV failed: " + error.err);
  }
  give_up(HelperStatus::out_of_memory);
}

}  // namespace
}  // namespace geoflow

int main(int argc, char** argv) {
  if (argc < 2 || !geoflow::send_message(geoflow::kHelperSocket, {})) {
    std::fputs("geoflow-video reads and writes videos for geoflow, which starts it itself.\n",
               stderr);
    return EXIT_FAILURE;
  }
  std::signal(SIGXFSZ, SIG_IGN);  // The write fails instead.
  cv::setNumThreads(0);
  geoflow::finish(geoflow::serve({argv + 1, argv + argc}));
}
