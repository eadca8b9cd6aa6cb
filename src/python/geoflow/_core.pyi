from __future__ import annotations

from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

_Array = NDArray[Any]
_Settings = dict[str, object]
_Warnings = list[str]

version: str


class Error(ValueError):
    ...


class Matrix:
    ...


class FlowResult:
    flow: Matrix
    related: bool
    backward: Matrix | None
    occlusions: Matrix | None
    backward_occlusions: Matrix | None
    confidence: Matrix | None


class Estimator:
    def __init__(self, settings: _Settings, /) -> None:
        ...

    def pair(
        self, frame1: _Array, frame2: _Array | None, edges: _Array | None, matches: _Array | None,
        wanted: _Settings, /
    ) -> tuple[FlowResult, _Warnings]:
        ...

    def push(self, frame: _Array, wanted: _Settings, /) -> tuple[FlowResult | None, _Warnings]:
        ...

    def reset(self) -> None:
        ...


def check_table_shape(name: str, shape: tuple[int, ...], /) -> None:
    ...


def check_map_shape(name: str, shape: tuple[int, ...], is_image: bool, /) -> None:
    ...


def named_matches(lookup: Callable[[str], _Array | None], /) -> tuple[Matrix | None, _Warnings]:
    ...


def match(
    frame1: _Array, frame2: _Array, settings: _Settings, /
) -> tuple[Matrix | None, _Warnings]:
    ...


def occlusions(
    forward: _Array, backward: _Array, frame1: _Array | None, frame2: _Array | None, threads: int, /
) -> tuple[Matrix, _Warnings]:
    ...


def warp(
    image: _Array, flow: _Array, mask: _Array | None, settings: _Settings, /
) -> tuple[tuple[Matrix, bool], _Warnings]:
    ...


def flow_picture(flow: _Array, scale: float, /) -> tuple[Matrix, _Warnings]:
    ...


def deepmatching(
    frame1: _Array, frame2: _Array, options: list[str], /
) -> tuple[Matrix | None, _Warnings]:
    ...


def deepflow_estimator(options: list[str], /) -> tuple[Estimator, bool]:
    ...


def refine(
    frame1: _Array, frame2: _Array, edges: _Array | None, flow: _Array, settings: _Settings, /
) -> tuple[Matrix, _Warnings]:
    ...


def fill(
    guide: _Array, sparse: _Array, confidence: _Array | None, settings: _Settings, /
) -> tuple[tuple[Matrix, Matrix], _Warnings]:
    ...


def read_image(path: bytes, upright: bool, /) -> tuple[Matrix, _Warnings]:
    ...


def read_frames(
    path1: bytes, path2: bytes, upright: bool, /
) -> tuple[tuple[Matrix, Matrix], _Warnings]:
    ...


def read_flow(path: bytes, encoding: str, /) -> tuple[Matrix, _Warnings]:
    ...


def write_flow(path: bytes, flow: _Array, /) -> tuple[None, _Warnings]:
    ...


def read_edges(path: bytes, frame: _Array, /) -> tuple[Matrix, _Warnings]:
    ...


def read_matches(path: bytes, frame: _Array, /) -> tuple[Matrix, _Warnings]:
    ...
