#pragma once

namespace geoflow::compat {

/// Makes malloc serve the next two megabytes, for all threads, from one huge page. That spares a
/// short run some hundreds of page faults. Call it once, at the start of main().
void start_heap_in_huge_page();

}  // namespace geoflow::compat
