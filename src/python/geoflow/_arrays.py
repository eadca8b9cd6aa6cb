"""Turns callers' arrays into the contiguous ones that _core takes. Only _core judges them."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Mapping
from typing import Any, Literal, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._core import Error

Floats = NDArray[np.float32]
Bytes = NDArray[np.uint8]
MatchesLike = Union[ArrayLike, Mapping[str, Any]]

_Result = TypeVar("_Result")
_Role = Literal["map", "image", "table"]

_OPENCV_TYPES = "BbHhifd"
_LONG_TABLE = 1000


def as_numbers(name: str, value: ArrayLike, role: _Role = "map") -> NDArray[Any]:
    """An array within the limits. A view of any size is not copied for that."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise Error(f"{name}: its parts differ in shape; give one array") from error
    if array.dtype.kind not in "buif":
        raise TypeError(f"{name} holds {array.dtype}; give an array of real numbers")
    if role == "table":
        _core.check_table_shape(name, array.shape)
    else:
        _core.check_map_shape(name, array.shape, role == "image")
    return array


def as_array(name: str, value: ArrayLike, role: _Role = "map") -> NDArray[Any]:
    """The same numbers, in a type that OpenCV has. Masked ones become NaN."""
    array = as_numbers(name, value, role)
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        array = np.where(value.mask, np.nan, array)
    code = array.dtype.char
    if code not in _OPENCV_TYPES:
        code = "f" if array.itemsize <= 2 else "d"
    return np.require(array, np.dtype(code), ["C", "A"])


def as_optional_array(
    name: str, value: ArrayLike | None, role: _Role = "map",
) -> NDArray[Any] | None:
    return None if value is None else as_array(name, value, role)


def as_marks(unknown: ArrayLike | None) -> list[float] | None:
    return None if unknown is None else list(map(float, as_array("unknown", unknown).ravel()))


def _by_name(arrays: Mapping[str, Any]) -> NDArray[Any]:
    table = after_warnings(_core.named_matches(
        lambda name: as_optional_array(name, arrays.get(name), "table")))
    return np.empty((0, 4), np.float32) if table is None else np.asarray(table)[:, 0]


def as_matches(value: MatchesLike) -> NDArray[Any]:
    """Also joins the points of both frames, if they come as two arrays or in a dictionary."""
    if isinstance(value, Mapping):
        return _by_name(value)
    if isinstance(value, (tuple, list)) and len(value) in (2, 3):
        starts, ends, *rest = (as_numbers("matches", part, "table") for part in value)
        are_points = starts.ndim > 1 and ends.ndim > 1 and starts.shape[-1] == ends.shape[-1] == 2
        # A third part is the confidences, which are ignored as a fifth column is.
        if are_points and all(2 * part.size == starts.size for part in rest):
            return _by_name({"points0": value[0], "points1": value[1]})
    if isinstance(value, np.ndarray) and value.ndim == 2 and len(value) > _LONG_TABLE:
        value = value[:, :4]  # Descriptors count for no limit, and need no copy.
    return as_array("matches", value, "table")


def as_rgb(matrix: _core.Matrix) -> Bytes:
    image = np.asarray(matrix)
    return image[..., 0] if image.shape[2] == 1 else np.ascontiguousarray(image[..., ::-1])


def after_warnings(outcome: tuple[_Result, list[str]]) -> _Result:
    """Issues the warnings of a call of _core at the line that called this package."""
    result, messages = outcome
    level = 1
    while messages and sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    for message in messages:
        # The library names the options as the commands spell them.
        text = message.replace("--upright", "upright=True")
        warnings.warn(re.sub("--(unknown|encoding) ?", r"\1=", text), stacklevel=level)
    return result
