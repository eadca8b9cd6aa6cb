#pragma once

/// A reference table names the cases of a data set, with errors that were measured before.
///
/// ROOT/reference.tsv has a header, and the columns `pair` and `matcher`. It may have `preset`
/// (such as -sintel) and `group`. Every other column holds the mean endpoint error of the method of
/// that name, with underscores for hyphens.
///
/// A pair's folder is ROOT/flow/PAIR or, for a set that borrows frames, ROOT/../flow/PAIR. Its
/// matches are MATCHER.txt, there or in ROOT/matches/PAIR.

#include "bench/data/case.h"

namespace geoflow::bench {

constexpr const char* kReferenceTable = "reference.tsv";

/// One case for each row. Throws Error on a row that it cannot read or whose files are missing.
Cases read_reference(const Path& root);

}  // namespace geoflow::bench
