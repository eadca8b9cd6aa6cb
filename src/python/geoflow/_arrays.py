"""Turns callers' arrays into the contiguous ones that _core takes. Only _core judges them."""

from __future__ import annotations

import sys
import warnings
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import Error

Floats = NDArray[np.float32]
Bytes = NDArray[np.uint8]

_Result = TypeVar("_Result")

_OPENCV_TYPES = "BbHhifd"


def as_array(name: str, value: ArrayLike) -> NDArray[Any]:
    """The same numbers, in a type that OpenCV has. Masked ones become NaN."""
    array = np.asarray(value)
    if array.dtype.kind not in "buif":
        raise TypeError(f"{name} holds {array.dtype}; give an array of real numbers")
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        array = np.where(value.mask, np.nan, array)
    code = array.dtype.char
    if code not in _OPENCV_TYPES:
        code = "f" if array.itemsize <= 2 else "d"
    return np.require(array, np.dtype(code), ["C", "A"])


def as_optional_array(name: str, value: ArrayLike | None) -> NDArray[Any] | None:
    return None if value is None else as_array(name, value)


def as_matches(value: ArrayLike) -> NDArray[Any]:
    """Also joins the points of frame 1 and those of frame 2, if they come as two arrays."""
    if isinstance(value, (tuple, list)) and len(value) == 2:
        starts, ends = (as_array("matches", points) for points in value)
        if starts.ndim > 1 and ends.ndim > 1 and starts.shape[-1] == ends.shape[-1] == 2:
            if starts.size != ends.size:
                raise Error(f"matches: {starts.size // 2} points in frame 1 but {ends.size // 2} "
                            "in frame 2; give one of each for a match")
            value = np.hstack([starts.reshape(-1, 2), ends.reshape(-1, 2)])
    return as_array("matches", value)


def after_warnings(outcome: tuple[_Result, list[str]]) -> _Result:
    """Issues the warnings of a call of _core at the line that called this package."""
    result, messages = outcome
    level = 1
    while messages and sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    for message in messages:
        # The library names the options as the commands spell them.
        text = message.replace("--upright", "upright=True").replace("--unknown ", "unknown=")
        warnings.warn(text.replace("--unknown", "unknown="), stacklevel=level)
    return result
