"""geoflow's own matcher, features and fit, through bridge.cpp."""

from __future__ import annotations

import ctypes
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from arrays import CELL, Array


class Layer(NamedTuple):
    side: int
    inputs: int
    outputs: int


def argument(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        assert value.flags.c_contiguous
        return ctypes.c_void_p(value.ctypes.data)
    return value


class Product:
    def __init__(self, library: Path) -> None:
        self.library = ctypes.CDLL(str(library))
        self.library.open_rounds.restype = ctypes.c_void_p
        numbers = np.zeros(256, np.int32)
        count = self.call("describe_network", numbers)
        self.rounds, self.coarse_rounds, self.candidates, self.features = numbers[:4].tolist()
        self.layers = [Layer(*row) for row in numbers[4:count].reshape(-1, 3).tolist()]

    def call(self, name: str, *arguments: Any) -> int:
        return int(getattr(self.library, name)(*map(argument, arguments)))

    def matches_of(self, name: str, frames: list[Array], *arguments: Any) -> Array:
        height, width = frames[0].shape[:2]
        rows = np.empty((height * width, 5), np.float32)
        return rows[:self.call(name, width, height, *frames, *arguments, rows)].copy()

    def match(self, frames: list[Array], fast: bool) -> Array:
        """Rows of x1, y1, x2, y2 and the score."""
        return self.matches_of("match_frames", frames, int(fast))

    def fill_holes(self, frames: list[Array], given: Array, fast: bool) -> Array:
        return self.matches_of("fill_match_holes", frames, given, len(given), int(fast))


class Rounds:
    """One interpolation, step by step, with the network left to the caller."""

    def __init__(self, product: Product, frame1: Array, frame2: Array | None, edges: Array | None,
                 matches: Array) -> None:
        self.product, self.inputs = product, (frame1, frame2, edges)
        height, width = frame1.shape[:2]
        self.grid = self.fine_grid = (height // CELL, width // CELL)
        self.handle = ctypes.c_void_p(
            product.call("open_rounds", width, height, *self.inputs, matches, len(matches)))

    def __del__(self) -> None:
        self.product.call("close_rounds", self.handle)

    def propose(self, number: int) -> tuple[Array, Array]:
        """The features, with the channels last, and each candidate's u and v."""
        scale = 2 if number < self.product.coarse_rounds else 1
        self.grid = (self.fine_grid[0] // scale, self.fine_grid[1] // scale)
        features = np.empty((*self.grid, self.product.features), np.uint8)
        candidates = np.empty((self.product.candidates, 2, *self.grid), np.float32)
        self.product.call("propose_candidates", self.handle, number, features, candidates)
        return features, candidates

    def fit(self, data: Array) -> Array:
        """From the planes that fit_gradient.h lists, the whole motion of each cell."""
        flow = np.empty((2, *self.grid), np.float32)
        self.product.call("fit_round", self.handle, data, flow)
        return flow

    def gradient(self, data: Array, of_flow: Array) -> Array:
        of_data = np.empty_like(data)
        self.product.call("differentiate_fit", *data.shape[:0:-1], data, of_flow, of_data)
        return of_data

    def run(self, parameters: Array) -> Array:
        """All rounds with the product's own network: each cell's u, v and confidence."""
        result = np.empty((3, *self.fine_grid), np.float32)
        self.product.call("run_rounds", self.handle, parameters, len(parameters), result)
        return result
