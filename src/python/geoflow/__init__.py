"""Fast optical flow and sparse-to-dense interpolation with a geodesic filter.

Arrays are (height, width) or (height, width, channels), of any stride and real dtype. Flow and
filled maps are float32. Every function releases the GIL, and raises geoflow.Error, a ValueError, on
bad input. Arrays are judged as the commands judge files, and doubts about either are warnings.
"""

from . import _core, compat
from ._core import Error
from ._estimator import Estimator, FlowResult
from ._files import read_edges, read_flow, read_frames, read_image, read_matches, write_flow
from ._methods import (estimate_both_ways, estimate_flow, fill, flow_picture, interpolate, match,
                       occlusions, refine, warp)

__all__ = [
    "Error",
    "Estimator",
    "FlowResult",
    "compat",
    "estimate_both_ways",
    "estimate_flow",
    "fill",
    "flow_picture",
    "interpolate",
    "match",
    "occlusions",
    "read_edges",
    "read_flow",
    "read_frames",
    "read_image",
    "read_matches",
    "refine",
    "warp",
    "write_flow",
]
__version__ = _core.version
