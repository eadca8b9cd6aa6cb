"""The functions of DeepMatching's and DeepFlow's Python modules, computed by geoflow.

The images are (height, width, 3) arrays of any type, from 0 to 255. `options` are those of the
commands `deepmatching` and `deepflow2`, as one string, and the results are theirs too.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Floats, after_warnings, as_array, as_matches

__all__ = ["deepflow2", "deepmatching"]


def _images(im1: ArrayLike, im2: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    """In one type, since they have one range."""
    first, second = as_array("im1", im1, "image"), as_array("im2", im2, "image")
    if first.dtype == second.dtype:
        return first, second
    return first.astype(np.float32), second.astype(np.float32)


def deepmatching(im1: ArrayLike, im2: ArrayLike, options: str = "") -> Floats:
    """Finds matches, as rows of x1, y1, x2, y2, score and index."""
    rows = after_warnings(_core.deepmatching(*_images(im1, im2), options.split()))
    return np.empty((0, 6), np.float32) if rows is None else np.asarray(rows)[..., 0]


def deepflow2(
    im1: ArrayLike, im2: ArrayLike, match: ArrayLike | None = None, options: str = "",
) -> Floats:
    """Computes flow of (height, width, 2). Without rows in `match`, the frames are matched."""
    estimator, uses_matches = _core.deepflow_estimator(options.split())
    matches = as_matches(match) if match is not None and uses_matches else None
    if matches is not None and matches.size == 0:
        matches = None
    return np.asarray(after_warnings(estimator.pair(*_images(im1, im2), None, matches, {})).flow)
