#include "app/match_job.h"
#include "cli/flow_options.h"
#include "geoflow/core/limits.h"
#include "geoflow/formats/text/table_write.h"
#include "geoflow/report/match_picture.h"
#include "geoflow/report/match_table.h"

namespace geoflow::cli {
namespace {

int run_match(const Call& call) {
  MatchJob job = {
      .frame1 = call.operands[0], .frame2 = call.operands[1], .orientation = call.orientation()};
  MatchOptions& matching = job.options.matching;
  matching.spacing = call.integer("spacing", 4, kMaxSide).value_or(matching.spacing);
  matching.max_motion = call.positive_number("max-motion").value_or(0);
  read_effort(call, job.options);
  job.options.threads = call.threads();
  call.check_outputs({"output", "preview"});
  OutputFile output(call.text("output"));
  std::optional<OutputFile> preview;
  if (call.has("preview")) preview.emplace(call.text("preview"));

  const MatchJobResult result = run_match_job(job, warn);
  write_table(output, match_table(result.found), warn);
  if (preview) {
    const int dot_px = std::min(matching.spacing / 2, 6);
    write_image(
        *preview,
        match_picture(result.frames.first, result.frames.second, result.found.matches, dot_px),
        warn);
  }
  return 0;
}

}  // namespace

Command match_command() {
  return {"match",
          "Find sparse matches between two images",
          {"FRAME1", "FRAME2"},
          {{"output", "OUT", "the matches: text, .csv or .npy", 'o'},
           {"preview", "IMAGE", "also draw them on both frames"},
           {"spacing", "PIXELS", "between matches, a multiple of 4 (default: 4)"},
           {"max-motion", "PIXELS", "the longest match (default: no limit)"},
           kEffortOption,
           kFastOption,
           kUprightOption,
           kThreadsOption},
          R"(
Each row is x1 y1 x2 y2 and a score from 0 to 1, where higher is surer. The
frames may differ in size. If they have nothing in common, there are no rows.

Example:
  geoflow match frame1.png frame2.png -o found.txt --preview found.png
)",
          run_match};
}

}  // namespace geoflow::cli
