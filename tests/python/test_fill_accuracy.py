"""fill() against OpenCV's fast global smoother on real disparities. -s prints the ratios."""

import os
from pathlib import Path

import cv2
import numpy as np
import pytest

import geoflow

SCENES = sorted(Path(os.environ.get("GEOFLOW_TEST_DATA", "")).glob("stereo/*/disparity.png"))
SMOOTHER_SETTINGS = [(strength, sigma) for strength in (30, 300, 3000) for sigma in (4, 8, 16)]


def samplings(image, valid):
    """The 4% of strongest gradient, every 5 px, and a random 1%."""
    grey = cv2.cvtColor(image, cv2.COLOR_BGR2GRAY).astype(np.float32)
    gradient = np.hypot(cv2.Sobel(grey, -1, 1, 0), cv2.Sobel(grey, -1, 0, 1))
    grid = np.zeros_like(valid)
    grid[::5, ::5] = True
    return [gradient > np.quantile(gradient[valid], 0.96), grid,
            np.random.default_rng(0).random(valid.shape) < 0.01]


def log_errors(path):
    """For each sampling, the log RMSE of ours and then of each setting of the smoother."""
    image = cv2.imread(str(path.with_name("image.png")))
    truth = cv2.imread(str(path), cv2.IMREAD_UNCHANGED).astype(np.float32) / 256
    valid = truth > 0
    for chosen in samplings(image, valid):
        known = (chosen & valid).astype(np.float32)
        results = [geoflow.fill(image, truth, known)]
        for setting in SMOOTHER_SETTINGS:
            sums = cv2.ximgproc.fastGlobalSmootherFilter(
                image, np.dstack([truth * known, known]), *setting)
            results.append(sums[..., 0] / np.maximum(sums[..., 1], 1e-30))
        yield [np.log(np.mean((result - truth)[valid] ** 2)) / 2 for result in results]


@pytest.mark.skipif(not SCENES, reason="GEOFLOW_TEST_DATA holds no stereo scenes")
def test_fill_beats_the_smoothers_best_setting_under_each_sampling():
    errors = np.mean([list(log_errors(path)) for path in SCENES], axis=0)
    best = 1 + errors[:, 1:].mean(axis=0).argmin()
    ratios = np.exp(errors[:, 0] - errors[:, best])
    print("gradient, grid, random:", ratios.round(3), "against", SMOOTHER_SETTINGS[best - 1])
    assert (ratios < 0.9).all()
