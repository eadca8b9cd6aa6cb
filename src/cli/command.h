#pragma once

#include <initializer_list>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "app/failure.h"
#include "cli/batch_list.h"
#include "geoflow/error.h"
#include "geoflow/formats/image/image.h"

namespace geoflow::cli {

struct Option {
  const char* name;        ///< Without the dashes.
  std::string_view value;  ///< What the help calls its value; empty for a switch.
  std::string_view help;
  char letter = 0;
};

/// One call of a subcommand. An accessor throws Error, naming the option, if its value is bad.
class Call {
 public:
  std::vector<std::string> operands;
  /// By option. The last one given counts, except in numbers().
  std::map<std::string, std::vector<std::string>> values;

  bool has(const std::string& name) const { return values.contains(name); }
  /// Throws if the option is absent.
  const std::string& text(const std::string& name) const;
  std::optional<float> number(const std::string& name) const;
  /// Every value of an option that may be repeated.
  std::vector<float> numbers(const std::string& name) const;
  std::optional<float> positive_number(const std::string& name) const;
  std::optional<int> integer(const std::string& name, int lowest, int highest) const;
  /// One of `choices`; the first if the option is absent.
  std::string_view choice(const std::string& name,
                          std::initializer_list<std::string_view> choices) const;
  /// The value of kThreadsOption, or 0.
  int threads() const;
  /// The value of kShardOption, or the whole.
  Shard shard() const;
  /// What kUprightOption asks for.
  Orientation orientation() const;
  /// The value of kEncodingOption or of another option like it, or nothing.
  std::string encoding(const std::string& name = "encoding") const;
  /// Throws if one of these options names the file of another, of an operand or of one of the
  /// options in `inputs`, which would be lost.
  void check_outputs(std::initializer_list<const char*> names,
                     std::initializer_list<const char*> inputs = {}) const;
};

struct Command {
  std::string_view name;
  std::string_view summary;
  std::vector<std::string_view> operands;  ///< The last is optional if it stands in brackets.
  std::vector<Option> options;
  std::string_view details;              ///< The end of the help: the formats, and examples.
  int (*run)(const Call& call);          ///< Returns the exit status.
  bool takes_output_as_operand = false;  ///< Whether one more operand may stand for -o.
};

constexpr Option kThreadsOption = {"threads", "N", "threads (default: all that may be used)"};
constexpr Option kJobsOption = {"jobs", "N",
                                "pairs at once, which bounds the memory (default: CPUs)", 'j'};
constexpr Option kShardOption = {"shard", "I/N",
                                 "take every Nth pair, starting with pair I (from 0)"};
constexpr Option kQuietOption = {"quiet", "", "no progress bar and no summary", 'q'};
constexpr Option kUprightOption = {"upright", "", "apply the images' Exif orientation"};
constexpr Option kEncodingOption = {"encoding", "NAME",
                                    "of a flow PNG: kitti, vkitti, tartanair or dsec"};

Command flow_command();
Command video_command();
Command match_command();
Command warp_command();
Command fill_command();
Command view_command();
Command compare_command();
Command convert_command();
Command batch_command();

/// Runs the command, or prints its help. `words` starts with the command's name.
int run_command(const Command& command, std::span<char*> words);

/// The whole text as an int.
std::optional<int> parse_integer(std::string_view text);

/// Prints one line on standard error.
void warn(const std::string& message);

}  // namespace geoflow::cli
