"""Turns callers' arrays into the contiguous (height, width, channels) ones that _core takes."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import Error

Floats = NDArray[np.float32]
Bytes = NDArray[np.uint8]

# The white of a float image is 1 or 255. Resampling overshoots it, though never this many times.
_OVERSHOOT = 2


def _numbers(name: str, value: ArrayLike) -> NDArray[Any]:
    array = np.asarray(value)
    if array.dtype.kind not in "buif":
        raise TypeError(f"{name} holds {array.dtype}; give an array of real numbers")
    if isinstance(value, np.ma.MaskedArray):
        array = np.where(value.mask, np.nan, array)
    return array


def _pixels(name: str, value: ArrayLike) -> NDArray[Any]:
    array = _numbers(name, value)
    if array.ndim not in (2, 3) or array.size == 0:
        raise Error(f"{name} has the shape {array.shape}; give (height, width[, channels])")
    return array.reshape(*array.shape[:2], -1)


def _floats(array: NDArray[Any]) -> Floats:
    return np.require(array, np.dtype("float32"), ["C", "A"])


def _levels(name: str, array: NDArray[Any]) -> NDArray[Any]:
    """The image in 0-255, judging its range by its dtype and its peak."""
    low, peak = array.min(), array.max()
    if array.dtype.kind in "bf":
        white = 1 if peak <= _OVERSHOOT else 255
        if -white / _OVERSHOOT <= low and peak <= white * _OVERSHOOT:
            return np.asarray(np.rint(_floats(array) * (255 / white)).clip(0, 255))
    elif low >= 0 and peak <= 65535:
        return array if peak <= 255 else array // 256
    raise Error(f"{name} runs from {low} to {peak}; give floats in 0-1 or 0-255, or 8 or 16 bits")


def as_image(name: str, value: ArrayLike) -> Bytes:
    array = _pixels(name, value)
    channels = array.shape[2]
    if channels > 4:
        raise Error(f"{name} has the shape {array.shape}; put its 1 to 4 channels last")
    array = array[..., :3] if channels >= 3 else array[..., :1]  # Without alpha.
    return np.ascontiguousarray(array if array.dtype == np.uint8 else _levels(name, array), "B")


def as_field(name: str, value: ArrayLike) -> Floats:
    return _floats(_pixels(name, value))


def as_flow(value: ArrayLike) -> Floats:
    flow = as_field("flow", value)
    if flow.shape[2] != 2:
        raise Error(f"flow has the shape {np.shape(value)}; give (height, width, 2)")
    return flow


def as_shares(name: str, value: ArrayLike | None) -> Floats | None:
    """A map in 0-1. Unsigned 8- and 16-bit integers that exceed 1 are scaled."""
    if value is None:
        return None
    array = _pixels(name, value)
    if array.dtype.kind == "u" and array.itemsize <= 2 and array.max() > 1:
        array = array / np.iinfo(array.dtype).max
    return _floats(array)


def as_matches(value: ArrayLike) -> Floats:
    array = _numbers("matches", value)
    if array.ndim != 2 or array.shape[1] < 4:
        raise Error(f"matches has the shape {array.shape}; give rows that start x1, y1, x2, y2")
    return _floats(array[:, np.newaxis, :4])
