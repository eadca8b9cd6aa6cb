// geoflow-tune: scores the flow methods, and chooses their constants.

#include <boost/program_options.hpp>
#include <iostream>
#include <opencv2/core.hpp>
#include <set>

#include "bench/report/progress.h"
#include "bench/tune/scores.h"
#include "bench/tune/search.h"
#include "bench/tune/train.h"
#include "geoflow/formats/output_file.h"

namespace geoflow::bench {
namespace {

namespace po = boost::program_options;

constexpr const char* kUsage = R"(Usage: geoflow-tune COMMAND --data ROOT... [options]

  score     Prints our errors as ratios to the original's.
  search    Searches the constants, then prints them and the score.
  train     Trains the vote's network, writes it to --out, and prints the score.
  hold-out  For each fold of the sequences: scrambles the constants, trains and searches without
            that fold, and scores it. Prints the score of all folds together.

Options)";

struct Settings {
  std::string command, only, constants, out;
  std::vector<std::string> roots;
  std::vector<std::string> assignments;
  int steps = 1500, training_steps = 12000, collages = 300, folds = 2;
  bool each = false, mirror = false, fast = false;

  int mirrorings() const { return mirror ? kMirrorings : 1; }
};

/// False after --help.
bool parse(int argc, char** argv, Settings& s) {
  const auto number = [](int& value, int least) {
    return po::value(&value)->value_name("N")->default_value(value)->notifier([least](int given) {
      if (given < least) throw Error(cv::format("%d is too few; give %d or more", given, least));
    });
  };
  po::options_description known(kUsage, 100);
  auto add = known.add_options();
  add("help,h", "print this text");
  add("command", po::value(&s.command)->required(), "may stand without this name");
  add("data", po::value(&s.roots)->required(), "a folder with a reference.tsv; may repeat");
  add("only", po::value(&s.only), "a regular expression on 'PAIR MATCHER GROUP STAGE'");
  add("set", po::value(&s.assignments)->multitoken(), "NAME=VALUE...: change constants first");
  add("constants", po::value(&s.constants), "a regular expression on the names to search");
  add("steps", number(s.steps, 1), "of the search");
  add("training-steps", number(s.training_steps, 1), "of the vote's training");
  add("collages", number(s.collages, 0), "generated scenes to train on");
  add("folds", number(s.folds, 2), "of hold-out");
  add("out", po::value(&s.out), "the header that train writes");
  add("each", po::bool_switch(&s.each), "print every trial too");
  add("mirror", po::bool_switch(&s.mirror), "score each trial in its four mirror images");
  add("fast", po::bool_switch(&s.fast), "use the fast setting");
  po::variables_map given;
  po::store(po::command_line_parser(argc, argv)
                .options(known)
                .positional(po::positional_options_description().add("command", 1))
                .run(),
            given);
  if (given.count("help") > 0) {
    std::cout << known;
    return false;
  }
  po::notify(given);
  return true;
}

std::vector<Score> hold_out(const std::vector<Trial>& trials, const Settings& s) {
  std::set<std::string> sequences;
  for (const Trial& trial : trials) sequences.insert(trial.sequence);
  if (std::ssize(sequences) < s.folds) throw Error("there are fewer sequences than --folds");
  const Constants constants = tuned_constants(s.constants);
  std::map<float*, float> released;
  for (const auto& [name, value] : constants) released[value] = *value;
  std::vector<Score> scores;
  for (int fold = 0; fold < s.folds; ++fold) {
    std::vector<Trial> seen, unseen;
    for (const Trial& trial : trials) {
      const auto rank = std::distance(sequences.begin(), sequences.find(trial.sequence));
      (rank % s.folds == fold ? unseen : seen).push_back(trial);
    }
    for (const auto& [variable, value] : released) *variable = value;
    scramble(constants, fold);
    train_vote(seen, s.collages, s.training_steps);
    search_constants(seen, constants, s.steps);
    for (const Score& one : score(unseen, s.mirrorings())) scores.push_back(one);
  }
  return scores;
}

std::vector<Score> run(const Settings& s) {
  if (!std::set<std::string>{"score", "search", "train", "hold-out"}.contains(s.command)) {
    throw Error("unknown command '" + s.command + "'; see geoflow-tune --help");
  }
  if (s.command == "train" && s.out.empty()) throw Error("train needs --out");
  for (const std::string& assignment : s.assignments) assign_constant(assignment);
  std::vector<Trial> trials = read_trials({s.roots.begin(), s.roots.end()}, s.only);
  for (Trial& trial : trials) trial.options.fast = s.fast;
  if (s.command == "hold-out") return hold_out(trials, s);
  if (s.command == "search") {
    const Constants constants = tuned_constants(s.constants);
    search_constants(trials, constants, s.steps);
    std::cout << listing_of(constants);
  } else if (s.command == "train") {
    train_vote(trials, s.collages, s.training_steps);
    write_file(s.out, vote_weights_header());
  }
  return score(trials, s.mirrorings());
}

}  // namespace
}  // namespace geoflow::bench

int main(int argc, char** argv) {
  namespace bench = geoflow::bench;
  try {
    bench::Settings settings;
    if (!bench::parse(argc, argv, settings)) return 0;
    cv::setNumThreads(1);
    const std::vector<bench::Score> scores = bench::run(settings);
    for (const bench::Score& one : scores) {
      if (!settings.each) break;
      std::cout << cv::format("%-64s %8.3f against %8.3f  %.2f\n", one.trial.c_str(), one.error,
                              one.baseline, one.error / one.baseline);
    }
    std::cout << bench::summary_of(scores);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "geoflow-tune: " << error.what() << '\n';
    return 1;
  }
}
