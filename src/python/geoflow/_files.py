"""Reading and writing files. Readers recognise a format by content."""

from __future__ import annotations

import os
import warnings
from typing import Union

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Bytes, Floats, as_flow, as_image

Path = Union[str, bytes, "os.PathLike[str]", "os.PathLike[bytes]"]


def _existing(path: Path) -> bytes:
    os.stat(path)  # Raises the usual OSError.
    return os.fsencode(path)


def _after_warnings(matrix: _core.Matrix, messages: list[str]) -> Floats:
    for message in messages:
        warnings.warn(message, stacklevel=3)
    return np.asarray(matrix)


def read_image(path: Path) -> Bytes:
    """Reads a PNG, JPEG, PPM or PGM as RGB or, if the file is grey, as (height, width)."""
    image = np.asarray(_core.read_image(_existing(path)))
    return image[..., 0] if image.shape[2] == 1 else np.ascontiguousarray(image[..., ::-1])


def read_edges(path: Path, frame: ArrayLike) -> Floats:
    """Reads the edge map of `frame`, in 0-1."""
    return _after_warnings(*_core.read_edges(_existing(path), as_image("frame", frame)))[..., 0]


def read_matches(path: Path, frame: ArrayLike) -> Floats:
    """Reads a text table of matches that start in `frame`, as rows of x1, y1, x2, y2."""
    height, width, _ = as_image("frame", frame).shape
    return _after_warnings(*_core.read_matches(_existing(path), width, height))[:, 0]


def read_flow(path: Path) -> Floats:
    """Reads a .flo, KITTI PNG or .npy file as (height, width, 2). Unknown flow is NaN."""
    return np.asarray(_core.read_flow(_existing(path)))


def write_flow(path: Path, flow: ArrayLike) -> None:
    """Writes KITTI PNG if the name ends in .png, NumPy if in .npy, and else .flo, in one step."""
    name = os.fsencode(path)
    if b"\0" in name:
        raise _core.Error("the path holds a null character; remove it")
    _existing(os.path.dirname(os.fsdecode(name)) or ".")
    _core.write_flow(name, as_flow(flow))
