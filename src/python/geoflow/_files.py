"""Reading and writing files. Readers recognise a format by content."""

from __future__ import annotations

import os
from typing import Literal, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Bytes, Floats, after_warnings, as_array, as_rgb

Path = Union[str, bytes, "os.PathLike[str]", "os.PathLike[bytes]"]
Encoding = Literal["kitti", "vkitti", "tartanair", "dsec"]


def _existing(path: Path) -> bytes:
    os.stat(path)  # Raises the usual OSError.
    return os.fsencode(path)


def read_image(path: Path, *, upright: bool = False) -> Bytes:
    """Reads an image as 8-bit RGB or, if the file is grey, as (height, width).

    An Exif orientation is applied only with `upright`. For deep frames, see read_frames().
    """
    return as_rgb(after_warnings(_core.read_image(_existing(path), upright)))


def read_frames(path1: Path, path2: Path, *, upright: bool = False) -> tuple[Bytes, Bytes]:
    """Reads two frames as read_image() does, but brings deep ones to 8 bits by one range."""
    first, second = after_warnings(_core.read_frames(_existing(path1), _existing(path2), upright))
    return as_rgb(first), as_rgb(second)


def read_edges(path: Path, frame: ArrayLike) -> Floats:
    """Reads the edge map of `frame`, in 0-1."""
    edges = after_warnings(_core.read_edges(_existing(path), as_array("frame", frame, "image")))
    return np.asarray(edges)[..., 0]


def read_matches(path: Path, frame: ArrayLike) -> Floats:
    """Reads text, .npy or .npz matches that start in `frame`, as rows of x1, y1, x2, y2."""
    image = as_array("frame", frame, "image")
    matches = after_warnings(_core.read_matches(_existing(path), image))
    return np.asarray(matches)[:, 0]


def read_flow(path: Path, *, encoding: Encoding | None = None) -> Floats:
    """Reads .flo, PNG, PFM, .npy or .npz as (height, width, 2). Unknown flow is NaN.

    `encoding` names the data set of a 16-bit PNG. Without it, that is KITTI.
    """
    return np.asarray(after_warnings(_core.read_flow(_existing(path), encoding or "")))


def write_flow(path: Path, flow: ArrayLike) -> None:
    """Writes KITTI PNG, PFM or NumPy if the name ends in .png, .pfm or .npy, and else .flo."""
    name = os.fsencode(path)
    if b"\0" in name:
        raise _core.Error("the path holds a null character; remove it")
    _existing(os.path.dirname(os.fsdecode(name)) or ".")
    after_warnings(_core.write_flow(name, as_array("flow", flow)))
