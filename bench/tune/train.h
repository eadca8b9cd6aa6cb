#pragma once

#include <string>
#include <vector>

#include "bench/tune/trials.h"

namespace geoflow::bench {

/// Trains tuning::kVoteNetwork from random weights, on the trials and on collages of their frames.
///
/// With p the network's weights of the offers m, and t the truth, it lowers the energy score
///
///   sum of p_k |m_k - t|  -  1/2 sum of p_k p_j |m_k - m_j|
///
/// which is least where p is the truth's own distribution. Its median is then the best choice.
void train_vote(const std::vector<Trial>& trials, int collages, int steps);

/// tuning::kVoteNetwork, as the text of interpolate/vote_weights.h.
std::string vote_weights_header();

}  // namespace geoflow::bench
