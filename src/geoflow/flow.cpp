#include "geoflow/flow.h"
