#pragma once

#include "bench/data/case.h"

namespace geoflow::bench {

/// Gives the pairs of downloads.h their files in the folders `matches` and `edges`, either of which
/// may be empty. A file is named as its pair is, with any extension, and with or without the first
/// folder. A pair that lacks its file is left out, with a note.
void add_user_files(Cases& found, const Path& matches, const Path& edges);

}  // namespace geoflow::bench
