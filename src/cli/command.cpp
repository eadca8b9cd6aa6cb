#include "cli/command.h"

#include <getopt.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <set>

#include "app/files.h"
#include "geoflow/core/limits.h"
#include "geoflow/formats/array/flow_png.h"
#include "geoflow/formats/descriptor.h"
#include "geoflow/formats/message.h"

namespace geoflow::cli {
namespace {

constexpr Option kHelpOption = {"help", "", "show this help", 'h'};

/// getopt_long() reports an option by its letter or, if it has none, by this plus its index.
constexpr int kFirstCode = 256;

template <class Number>
std::optional<Number> parse(std::string_view text) {
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, failure] = std::from_chars(text.data(), end, number);
  if (failure != std::errc() || stop != end) return std::nullopt;
  return number;
}

[[noreturn]] void refuse_value(const Call& call, const std::string& name, const std::string& good) {
  throw Error("--" + name + " is '" + call.text(name) + "'; give " + good);
}

std::string synopsis(const Command& command) {
  std::string text = "geoflow " + std::string(command.name);
  for (const std::string_view operand : command.operands) text.append(" ").append(operand);
  for (const Option& option : command.options) {
    if (option.letter == 'o') text.append(" -o ").append(option.value);
  }
  return text + " [options]";
}

void print_help(const Command& command, const std::vector<Option>& options) {
  constexpr int kNameColumns = 23;
  std::cout << "Usage: " << synopsis(command) << "\n\n" << command.summary << ".\n\nOptions:\n";
  for (const Option& option : options) {
    std::string name = option.letter != 0 ? std::string{'-', option.letter, ',', ' '} : "    ";
    name.append("--").append(option.name).append(" ").append(option.value);
    if (name.size() > kNameColumns) name.append("\n").append(kNameColumns + 2, ' ');
    std::cout << "  " << std::left << std::setw(kNameColumns) << name << "  " << option.help
              << '\n';
  }
  std::cout << command.details;
}

Call parse_call(const std::vector<Option>& options, std::span<char*> words,
                const std::string& see_help) {
  std::string letters = "-:";  // Report operands in place, and tell a missing value apart.
  std::vector<option> table;
  for (const Option& each : options) {
    const bool is_switch = each.value.empty();
    const int code = each.letter != 0 ? each.letter : kFirstCode + static_cast<int>(table.size());
    table.push_back({each.name, is_switch ? no_argument : required_argument, nullptr, code});
    if (each.letter != 0) letters.append(1, each.letter).append(is_switch ? "" : ":");
  }
  table.push_back({});

  Call call;
  while (true) {
    const int index = optind;
    const int code = getopt_long(static_cast<int>(words.size()), words.data(), letters.c_str(),
                                 table.data(), nullptr);
    if (code == -1) break;
    const std::string word = words[index];
    if (code == ':') throw Error(std::string(word).append(" needs a value").append(see_help));
    if (code == '?') throw Error(std::string("unknown option ").append(word).append(see_help));
    if (code == 1) {
      call.operands.push_back(word);
    } else {
      call.values[std::ranges::find(table, code, &option::val)->name].emplace_back(optarg ? optarg
                                                                                          : "");
    }
  }
  call.operands.insert(call.operands.end(), words.begin() + optind, words.end());  // After "--".
  return call;
}

}  // namespace

const std::string& Call::text(const std::string& name) const {
  const auto found = values.find(name);
  if (found == values.end() || found->second.back().empty()) {
    throw Error("no " + name + " is given; add --" + name + " and a value");
  }
  return found->second.back();
}

std::optional<float> Call::number(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  const std::optional<float> value = parse<float>(text(name));
  if (!value || !std::isfinite(*value)) refuse_value(*this, name, "a number");
  return value;
}

std::vector<float> Call::numbers(const std::string& name) const {
  std::vector<float> all;
  for (const std::string& value : has(name) ? values.at(name) : std::vector<std::string>()) {
    all.push_back(Call{{}, {{name, {value}}}}.number(name).value_or(0));
  }
  return all;
}

std::optional<float> Call::positive_number(const std::string& name) const {
  const std::optional<float> value = number(name);
  if (value && *value <= 0) refuse_value(*this, name, "a number above 0");
  return value;
}

std::optional<int> Call::integer(const std::string& name, int lowest, int highest) const {
  if (!has(name)) return std::nullopt;
  const std::optional<int> value = parse_integer(text(name));
  if (!value || *value < lowest || *value > highest) {
    refuse_value(
        *this, name,
        "a whole number from " + std::to_string(lowest) + " to " + std::to_string(highest));
  }
  return value;
}

std::string_view Call::choice(const std::string& name,
                              std::initializer_list<std::string_view> choices) const {
  std::string listed;
  for (const std::string_view each : choices) {
    if (!has(name) || text(name) == each) return each;
    listed.append(listed.empty() ? "" : " or ").append(each);
  }
  refuse_value(*this, name, listed);
}

int Call::threads() const {
  return integer(kThreadsOption.name, 0, kMaxThreads).value_or(0);
}

Shard Call::shard() const {
  if (!has(kShardOption.name)) return {};
  const std::string_view value = text(kShardOption.name);
  const size_t slash = value.find('/');
  const Shard shard = {parse_integer(value.substr(0, slash)).value_or(-1),
                       parse_integer(value.substr(slash + 1)).value_or(0)};
  if (slash == std::string_view::npos || shard.index < 0 || shard.index >= shard.count) {
    refuse_value(*this, kShardOption.name, "I/N with I from 0 to N - 1, as 0/4");
  }
  return shard;
}

Orientation Call::orientation() const {
  return has(kUprightOption.name) ? Orientation::upright : Orientation::stored;
}

std::string Call::encoding(const std::string& name) const {
  if (!has(name)) return "";
  check_flow_encoding(text(name));
  return text(name);
}

void Call::check_outputs(std::initializer_list<const char*> names,
                         std::initializer_list<const char*> inputs) const {
  std::set<std::string> taken;
  for (const std::string& operand : operands) taken.insert(place_of(operand));
  for (const char* name : inputs) {
    if (has(name)) taken.insert(place_of(text(name)));
  }
  for (const char* name : names) {
    if (has(name) && !taken.insert(place_of(text(name))).second) {
      refuse_value(*this, name, "another file than the inputs and the other outputs");
    }
  }
}

int run_command(const Command& command, std::span<char*> words) {
  std::vector<Option> options = command.options;
  options.push_back(kHelpOption);
  const std::string see_help = "; see 'geoflow " + std::string(command.name) + " --help'";
  Call call = parse_call(options, words, see_help);
  if (call.has(kHelpOption.name)) {
    print_help(command, options);
    return 0;
  }
  if (command.takes_output_as_operand && !call.has("output") &&
      call.operands.size() == command.operands.size() + 1) {
    call.values["output"] = {call.operands.back()};
    call.operands.pop_back();
  }
  const size_t most = command.operands.size();
  const size_t fewest = most - (command.operands.back().starts_with('[') ? 1 : 0);
  if (call.operands.size() < fewest || call.operands.size() > most) {
    throw Error((call.operands.size() < fewest ? "too few" : "too many") +
                std::string(" files; use ") + synopsis(command));
  }
  return command.run(call);
}

std::optional<int> parse_integer(std::string_view text) {
  return parse<int>(text);
}

void warn(const std::string& message) {
  print_error_line("geoflow: warning: " + printable(message));
}

}  // namespace geoflow::cli
