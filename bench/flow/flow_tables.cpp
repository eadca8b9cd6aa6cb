#include "bench/flow/flow_tables.h"

#include <algorithm>
#include <map>
#include <utility>

#include "bench/measure/statistics.h"

namespace geoflow::bench {
namespace {

using Outcomes = std::vector<Outcome>;
using Field = double Result::*;

/// The figures of the cases that have one.
std::vector<double> figures(const Outcomes& outcomes, const std::string& method, Field field) {
  std::vector<double> values;
  for (const Outcome& outcome : outcomes) values.push_back(outcome.figure(method, field));
  std::erase_if(values, [](double value) { return std::isnan(value); });
  return values;
}

size_t failures(const Outcomes& outcomes, const std::string& method) {
  return std::count_if(outcomes.begin(), outcomes.end(), [&](const Outcome& outcome) {
    return !outcome.find(method)->failure.empty();
  });
}

/// As KITTI's kit does, this pools the pixels of all pairs.
double pooled_outlier_percent(const Outcomes& outcomes, const std::string& method) {
  double sum = 0;
  double pixels = 0;
  for (const Outcome& outcome : outcomes) {
    const double count = outcome.figure(method, &Result::pixels);
    if (!(count > 0)) continue;
    sum += count * outcome.figure(method, &Result::outlier_percent);
    pixels += count;
  }
  return pixels > 0 ? sum / pixels : NAN;
}

/// A mean over fewer cases says so, since it does not compare with its neighbours.
std::string mean_cell(const Outcomes& outcomes, const std::string& method, Field field,
                      double unit = 1) {
  const size_t failed = failures(outcomes, method);
  if (failed == outcomes.size()) return "failed";
  const double value = field == &Result::outlier_percent ? pooled_outlier_percent(outcomes, method)
                                                         : mean(figures(outcomes, method, field));
  const std::string cell = rounded(value / unit);
  return failed == 0 ? cell : cell + " (" + std::to_string(failed) + " failed)";
}

/// The methods that have errors to show.
Cells scored_methods(const Group& group) {
  Cells names;
  for (const Result& result : group.outcomes.front().results) {
    if (!result.contender.is_variant) names.push_back(result.contender.name);
  }
  return names;
}

/// Adds a row of the labels and each scored method's mean, unless none has the figure.
void add_means(Table& table, Cells labels, const Group& group, Field field) {
  bool any = false;
  for (const std::string& method : scored_methods(group)) {
    any |= !figures(group.outcomes, method, field).empty();
    labels.push_back(mean_cell(group.outcomes, method, field));
  }
  if (any) table.rows.push_back(labels);
}

Table table_of_methods(Cells labels, const Group& group) {
  const size_t label_columns = labels.size();
  for (const std::string& method : scored_methods(group)) labels.push_back(method);
  return {.header = labels, .label_columns = label_columns};
}

/// One method's figures over another's, on the cases where both have one.
struct Ratios {
  Ratios(const Outcomes& outcomes, const std::string& over, const std::string& under, Field field) {
    double sums[2] = {};
    for (const Outcome& outcome : outcomes) {
      const double ratio = outcome.figure(over, field) / outcome.figure(under, field);
      if (std::isnan(ratio)) continue;
      each.push_back(ratio);
      sums[0] += outcome.figure(over, field);
      sums[1] += outcome.figure(under, field);
    }
    if (!each.empty()) of_sums = sums[0] / sums[1];
  }

  std::vector<double> each;
  double of_sums = NAN;
};

std::string faster_opencv(const Group& group) {
  const double edge_aware = mean(figures(group.outcomes, kEdgeAware, &Result::seconds));
  const double ric = mean(figures(group.outcomes, kRic, &Result::seconds));
  return std::isnan(edge_aware) || ric < edge_aware ? kRic : kEdgeAware;
}

template <class Key>
std::vector<Group> group_by(const Outcomes& outcomes, Key key) {
  std::map<std::string, Outcomes> members;
  for (const Outcome& outcome : outcomes) members[key(outcome.test_case)].push_back(outcome);
  std::vector<Group> groups;
  groups.reserve(members.size());
  for (auto& [name, its_outcomes] : members) groups.push_back({name, std::move(its_outcomes)});
  return groups;
}

}  // namespace

std::vector<Group> group_outcomes(const Outcomes& outcomes) {
  return group_by(outcomes, [](const Case& of) { return of.data_set + ' ' + of.matcher; });
}

Table error_table(const std::vector<Group>& groups, Field field) {
  Table table = table_of_methods({"group", "pairs"}, groups.front());
  for (const Group& group : groups) {
    size_t pairs = 0;
    for (const std::string& method : scored_methods(group)) {
      pairs = std::max(pairs, figures(group.outcomes, method, field).size());
    }
    add_means(table, {group.name, std::to_string(pairs)}, group, field);
  }
  return table;
}

Table error_ratio_table(const std::vector<Group>& groups, const std::vector<Rivals>& comparisons) {
  Table table{{"group"}};
  for (const Group& group : groups) table.rows.push_back({group.name});
  for (const auto& [ours, peer] : comparisons) {
    Cells column;
    for (const Group& group : groups) {
      const Ratios ratios(group.outcomes, ours, peer, &Result::error);
      const Cells parts = {fixed(ratios.of_sums, 2), fixed(geometric_mean(ratios.each), 2),
                           fixed(maximum(ratios.each), 2)};
      column.push_back(ratios.each.empty() ? "" : join(parts, " / "));
    }
    if (join(column, "").empty()) continue;
    table.header.push_back(join({ours, peer}, " over "));
    for (size_t i = 0; i < column.size(); ++i) table.rows[i].push_back(column[i]);
  }
  return table.header.size() > 1 ? table : Table{};
}

Table losses_table(const Outcomes& outcomes) {
  Table table{.header = {"pair", "matcher", "ours", "peer", "our error", "its error"},
              .label_columns = 4};
  const Rivals same_stage[] = {{kGeoflow, kEpicflow},        {kInterpolation, kEfi},
                               {kInterpolation, kEdgeAware}, {kInterpolation, kRic},
                               {kFrames, kEpicflow},         {kFrames, kScript},
                               {kFrames, kDisFast},          {kFrames, kDisMedium},
                               {kFrames, kDeepFlow},         {kFrames, kRlof}};
  for (const auto& [ours, peer] : same_stage) {
    for (const Outcome& outcome : outcomes) {
      const double our_error = outcome.figure(ours, &Result::error);
      const double its_error = outcome.figure(peer, &Result::error);
      if (our_error > its_error) {
        table.rows.push_back({outcome.test_case.pair, outcome.test_case.matcher, ours, peer,
                              fixed(our_error, 3), fixed(its_error, 3)});
      }
    }
  }
  return table;
}

Table time_table(const std::vector<Group>& groups) {
  Table table{.header = {"method", "timed as"}, .label_columns = 2};
  for (const Group& group : groups) table.header.push_back(group.name);
  for (const Result& result : groups.front().outcomes.front().results) {
    if (result.contender.program == Program::recorded) continue;
    const std::string& method = result.contender.name;
    Cells& row = table.rows.emplace_back(Cells{method, result.contender.timing()});
    for (const Group& group : groups) {
      row.push_back(mean_cell(group.outcomes, method, &Result::seconds, kMillisecond));
    }
  }
  return table;
}

Table memory_table(const std::vector<Group>& groups) {
  Table table{{"group"}};
  for (const Result& result : groups.front().outcomes.front().results) {
    const Contender& contender = result.contender;
    if (contender.is_process() && !contender.is_variant) table.header.push_back(contender.name);
  }
  for (size_t i = 0; i < groups.size() && table.header.size() > 1; ++i) {
    Cells& row = table.rows.emplace_back(Cells{groups[i].name});
    for (size_t column = 1; column < table.header.size(); ++column) {
      row.push_back(
          rounded(maximum(figures(groups[i].outcomes, table.header[column], &Result::peak_bytes)) /
                  kMegabyte));
    }
  }
  return table;
}

Table speed_ratio_table(const std::vector<Group>& groups) {
  Table table{.header = {"group", "time of", "over that of", "timed as", "all threads",
                         "one thread", "AVX2"},
              .label_columns = 4};
  for (const Group& group : groups) {
    const auto ratio = [&](const std::string& over, const std::string& under) {
      return rounded(Ratios(group.outcomes, over, under, &Result::seconds).of_sums);
    };
    // Where the one above also has variants, like is compared with like.
    const auto add = [&](const std::string& over, const std::string& under, const char* timing) {
      const auto variant = [&](const char* suffix) {
        const bool has_it = group.outcomes.front().find(over + suffix) != nullptr;
        return ratio(has_it ? over + suffix : over, under + suffix);
      };
      const Cells ratios = {ratio(over, under), variant(kOneThread), variant(kAvx2)};
      if (join(ratios, "").empty()) return;
      table.rows.push_back({group.name, over, under, timing, ratios[0], ratios[1], ratios[2]});
    };
    add(kEpicflow, kGeoflow, "processes");
    add(kEfi, kInterpolation, "processes");
    add(faster_opencv(group), kInterpolationCall, "calls");
    add(kEfi, kPaperCall, "process over call");
    for (const char* peer : {kEpicflow, kScript}) {
      for (const char* ours : {kFrames, kFast, kFastest}) add(peer, ours, "processes");
    }
    for (const char* peer : {kDisFast, kDisMedium, kDeepFlow, kRlof}) {
      for (const char* ours : {kFramesCall, kFastCall}) add(peer, ours, "calls");
    }
    add(kBothWaysCall, kFramesCall, "calls");
    add(kPushCall, kFramesCall, "calls");
    add(kPushCall, kDisMedium, "calls");
    add(kFastPushCall, kDisMedium, "calls");
    add(kFastestPushCall, kDisFast, "calls");
    for (const char* ours : {kGeoflow, kInterpolation}) {
      const std::string above_floor = ratio(ours, kFloor);
      if (!above_floor.empty()) {
        table.rows.push_back({group.name, ours, kFloor, "processes", above_floor, "", ""});
      }
    }
  }
  return table;
}

Table mask_table(const std::vector<Group>& groups) {
  Table table{{"group", "pairs", "mean", "least"}};
  for (const Group& group : groups) {
    const std::vector<double> scores = figures(group.outcomes, kMaskCall, &Result::mask_f1);
    if (scores.empty()) continue;
    table.rows.push_back({group.name, std::to_string(scores.size()), fixed(mean(scores), 3),
                          fixed(*std::min_element(scores.begin(), scores.end()), 3)});
  }
  return table;
}

Table confidence_table(const std::vector<Group>& groups) {
  Table table{{"group", "area under the ROC curve", "mean confidence", "share within 1 px"}};
  for (const Group& group : groups) {
    if (figures(group.outcomes, kConfidenceCall, &Result::mean_confidence).empty()) continue;
    Cells& row = table.rows.emplace_back(Cells{group.name});
    for (const Field field :
         {&Result::confidence_area, &Result::mean_confidence, &Result::share_within_1px}) {
      row.push_back(fixed(mean(figures(group.outcomes, kConfidenceCall, field)), 3));
    }
  }
  return table;
}

Table sequence_table(const Group& group) {
  std::vector<Group> sequences =
      group_by(group.outcomes, [](const Case& of) { return of.sequence; });
  if (sequences.size() > 1) sequences.insert(sequences.begin(), {"all pairs", group.outcomes});
  Table table = table_of_methods({"figure", "sequence"}, group);
  for (const auto& [label, field] :
       {std::pair{"non-occluded error", &Result::visible_error}, std::pair{"error", &Result::error},
        std::pair{"seconds", &Result::seconds}}) {
    for (const Group& sequence : sequences) {
      add_means(table, {label, sequence.name}, sequence, field);
    }
  }
  return table;
}

Plot error_time_plot(const Group& group) {
  Plot plot{.title = "Error against time: " + group.name +
                     " (pairs: " + std::to_string(group.outcomes.size()) + ')',
            .x = {"milliseconds a pair", true},
            .y = {"mean endpoint error, pixels"}};
  for (const Result& result : group.outcomes.front().results) {
    const Contender& contender = result.contender;
    if (contender.is_variant || contender.program == Program::recorded ||
        failures(group.outcomes, contender.name) > 0) {
      continue;
    }
    const cv::Point2d point(
        mean(figures(group.outcomes, contender.name, &Result::seconds)) / kMillisecond,
        mean(figures(group.outcomes, contender.name, &Result::error)));
    plot.series.push_back(
        {contender.name + " (" + contender.timing() + ')', {point}, contender.ours});
  }
  return plot;
}

Plot efforts_plot(const Group& group) {
  Plot plot{.title = "Calls on two frames: " + group.name,
            .x = {"milliseconds a pair", true},
            .y = {"typical endpoint error, pixels"}};
  const auto add = [&](Series series, const Cells& methods) {
    for (const std::string& method : methods) {
      const std::vector<double> seconds = figures(group.outcomes, method, &Result::seconds);
      if (seconds.size() < group.outcomes.size()) return;
      series.points.emplace_back(mean(seconds) / kMillisecond,
                                 geometric_mean(figures(group.outcomes, method, &Result::error)));
    }
    plot.series.push_back(series);
  };
  add({.name = "geoflow: fastest, fast, full", .ours = true},
      {kFastestPushCall, kFastPushCall, kPushCall});
  add({.name = "DIS: fast, medium"}, {kDisFast, kDisMedium});
  return plot;
}

}  // namespace geoflow::bench
