from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

_Array = NDArray[Any]
_Settings = dict[str, object]

version: str


class Error(ValueError):
    ...


class Matrix:
    ...


def estimate_flow(
    frame1: _Array, frame2: _Array | None, edges: _Array | None, matches: _Array,
    settings: _Settings, /
) -> Matrix:
    ...


def refine(
    frame1: _Array, frame2: _Array, edges: _Array | None, flow: _Array, settings: _Settings, /
) -> Matrix:
    ...


def fill(
    guide: _Array, sparse: _Array, confidence: _Array | None, settings: _Settings, /
) -> tuple[Matrix, Matrix]:
    ...


def read_image(path: bytes, /) -> Matrix:
    ...


def read_flow(path: bytes, /) -> Matrix:
    ...


def write_flow(path: bytes, flow: _Array, /) -> None:
    ...


def read_edges(path: bytes, frame: _Array, /) -> tuple[Matrix, list[str]]:
    ...


def read_matches(path: bytes, width: int, height: int, /) -> tuple[Matrix, list[str]]:
    ...
