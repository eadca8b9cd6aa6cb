"""Types and random fields that the trainer's modules share."""

from __future__ import annotations

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Random = np.random.Generator

WIDTH, HEIGHT = 448, 288  # Of a scene.
CELL = 4


def log_uniform(random: Random, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def smooth_noise(random: Random, shape: tuple[int, ...], size: float) -> Array:
    """A field with a deviation near 1, whose bumps are `size` pixels across."""
    rows, columns = (int(side / size) + 2 for side in shape[:2])
    coarse = random.standard_normal((rows, columns), np.float32)
    return np.asarray(cv2.resize(coarse, shape[1::-1], interpolation=cv2.INTER_CUBIC))


def blurred(image: Array, sigma: float) -> Array:
    return np.asarray(cv2.GaussianBlur(image, (0, 0), sigma))


def gradient_size(frame: Array) -> Array:
    grey = blurred(cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY).astype(np.float32), 1)
    return np.asarray(cv2.magnitude(cv2.Sobel(grey, -1, 1, 0), cv2.Sobel(grey, -1, 0, 1)) / 8)
