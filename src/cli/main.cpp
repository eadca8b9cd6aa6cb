#include <array>
#include <csignal>
#include <iomanip>
#include <iostream>

#include "cli/command.h"
#include "geoflow/flow.h"
#include "geoflow/formats/descriptor.h"

namespace geoflow::cli {
namespace {

void print_overview(std::ostream& out, std::span<const Command> commands) {
  out << "Usage: geoflow COMMAND [arguments]\n\n"
         "Computes optical flow, and fills in sparse values along an image's edges.\n\n"
         "Commands:\n";
  for (const Command& command : commands) {
    out << "  " << std::left << std::setw(9) << command.name << command.summary << '\n';
  }
  out << R"(
'geoflow COMMAND --help' describes a command; 'geoflow --version' prints the release.

Examples:
  geoflow flow frame1.png frame2.png -o flow.flo --preview flow.png
  geoflow video clip.mp4 -o 'flow/{i:06}.flo' --preview flow.mp4
  geoflow fill frame1.png lidar.txt -o depth.npy
)";
}

int run(std::span<char*> words) {
  const std::array commands = {flow_command(),    video_command(),   match_command(),
                               warp_command(),    fill_command(),    view_command(),
                               compare_command(), convert_command(), batch_command()};
  if (words.size() < 2) {
    print_overview(std::cerr, commands);
    return 1;
  }
  const std::string first = words[1];
  if (first == "--help" || first == "-h" || first == "help") {
    print_overview(std::cout, commands);
    return 0;
  }
  if (first == "--version") {
    std::cout << "geoflow " << version() << '\n';
    return 0;
  }
  for (const Command& command : commands) {
    if (command.name == first) return run_command(command, words.subspan(1));
  }
  throw Error("there is no command '" + first + "'; see 'geoflow --help'");
}

}  // namespace
}  // namespace geoflow::cli

int main(int argc, char** argv) {
  for (const int number : {SIGPIPE, SIGXFSZ}) std::signal(number, SIG_IGN);  // Writes fail instead.
  try {
    const int status = geoflow::cli::run({argv, static_cast<size_t>(argc)});
    if (!std::cout.flush()) {
      throw geoflow::Error("cannot write to standard output; check its place");
    }
    return status;
  } catch (const std::exception&) {
    geoflow::print_error_line("geoflow: " + geoflow::current_failure());
    return 1;
  }
}
