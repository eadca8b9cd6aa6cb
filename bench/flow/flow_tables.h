#pragma once

/// The summaries of a flow benchmark. A group is the cases of one data set and one matcher.

#include <string>
#include <utility>
#include <vector>

#include "bench/measure/contest.h"
#include "bench/report/plot.h"
#include "bench/report/table.h"

namespace geoflow::bench {

struct Group {
  std::string name;
  std::vector<Outcome> outcomes;  ///< At least one; all have the same contenders.
};

/// Sorted by name.
std::vector<Group> group_outcomes(const std::vector<Outcome>& outcomes);

/// The mean of one error figure, by group and method. Groups that lack the figure are left out.
/// The outlier rate is that of all their pixels, and any other figure a mean over the pairs.
Table error_table(const std::vector<Group>& groups, double Result::*field);

/// One of our methods and a peer.
using Rivals = std::pair<std::string, std::string>;

/// Our errors over the peer's, on the cases that both finished, as "mean / typical / worst".
Table error_ratio_table(const std::vector<Group>& groups, const std::vector<Rivals>& comparisons);

/// The cases where a peer of the same stage has a lower error than our default method, from
/// matches or from two frames.
Table losses_table(const std::vector<Outcome>& outcomes);

/// Mean milliseconds a pair by method and group.
Table time_table(const std::vector<Group>& groups);

/// The largest peak of each process, in megabytes, by group.
Table memory_table(const std::vector<Group>& groups);

/// A peer's total time over ours, on the cases that both finished; ours over the floor's;
/// and that of both directions over one.
Table speed_ratio_table(const std::vector<Group>& groups);

/// The F1 score of our occlusion masks, in the groups that have true masks.
Table mask_table(const std::vector<Group>& groups);

/// The means of our confidence's figures, by group.
Table confidence_table(const std::vector<Group>& groups);

/// Non-occluded error, error and seconds for each sequence, as in the paper's Table 1.
Table sequence_table(const Group& group);

Plot error_time_plot(const Group& group);

/// A line through our three efforts and one through DIS's presets, where all of a line's have run.
Plot efforts_plot(const Group& group);

}  // namespace geoflow::bench
