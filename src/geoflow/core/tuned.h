#pragma once

/// Marks a constant that `geoflow-tune` may search. That program compiles the methods again with
/// GEOFLOW_TUNABLE, which turns these constants into variables.
#ifdef GEOFLOW_TUNABLE
#define GEOFLOW_TUNED inline
#else
#define GEOFLOW_TUNED constexpr
#endif
