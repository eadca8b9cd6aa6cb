"""fill() against OpenCV's fast global smoother on real scenes. -s prints the ratios."""

import os
from pathlib import Path

import cv2
import numpy as np
import pytest

import geoflow

DATA = Path(os.environ.get("GEOFLOW_TEST_DATA", ""))
STEREO = sorted(DATA.glob("stereo/*/disparity.png"))
FLOW = sorted(DATA.glob("flow/*/truth.flo"))
SCANS = sorted(DATA.glob("depth/*/sparse.png"))
METHODS = ["slanted", "paper"]
SMOOTHER_SETTINGS = [(strength, sigma) for strength in (30, 300, 3000) for sigma in (4, 8, 16)]


def samplings(image, valid):
    """The 4% of strongest gradient, every 5 px, and a random 1%."""
    grey = cv2.cvtColor(image, cv2.COLOR_BGR2GRAY).astype(np.float32)
    gradient = np.hypot(cv2.Sobel(grey, -1, 1, 0), cv2.Sobel(grey, -1, 0, 1))
    grid = np.zeros_like(valid)
    grid[::5, ::5] = True
    return [gradient > np.quantile(gradient[valid], 0.96), grid,
            np.random.default_rng(0).random(valid.shape) < 0.01]


def stereo_scene(path):
    levels = cv2.imread(str(path), cv2.IMREAD_UNCHANGED).astype(np.float32)
    return cv2.imread(str(path.with_name("image.png"))), levels / 256, levels > 0


def flow_scene(path):
    flow = geoflow.read_flow(path)[..., 0]
    return cv2.imread(str(path.with_name("frame1.png"))), np.nan_to_num(flow), np.isfinite(flow)


def log_errors(image, truth, valid, settings):
    """For each sampling, the log RMSE of our methods and then of each setting of the smoother."""
    for chosen in samplings(image, valid):
        known = (chosen & valid).astype(np.float32)
        results = [geoflow.fill(image, truth, known, method=method) for method in METHODS]
        for setting in settings:
            sums = cv2.ximgproc.fastGlobalSmootherFilter(
                image, np.dstack([truth * known, known]), *setting)
            results.append(sums[..., 0] / np.maximum(sums[..., 1], 1e-30))
        yield [np.log(np.mean((result - truth)[valid] ** 2)) / 2 for result in results]


def check_against_best_of(settings, scenes, bar):
    errors = np.mean([list(log_errors(*scene, settings)) for scene in scenes], axis=0).T
    ours, theirs = np.split(errors, [len(METHODS)])
    best = theirs.mean(axis=1).argmin()
    ratios = np.exp(ours - theirs[best])
    print(f"\n{METHODS} by gradient, grid, random; against {settings[best]}\n{ratios.round(3)}")
    assert (ratios[0] < bar).all()
    return settings[best]


@pytest.mark.skipif(not STEREO or not FLOW, reason="GEOFLOW_TEST_DATA holds no real scenes")
def test_fill_beats_the_smoothers_best_setting_under_each_sampling():
    best = check_against_best_of(SMOOTHER_SETTINGS, map(stereo_scene, STEREO), 0.85)
    check_against_best_of([best], map(flow_scene, FLOW), 0.9)


def read_levels(path):
    levels = cv2.imread(str(path), cv2.IMREAD_UNCHANGED).astype(np.float32)
    return np.where(levels > 0, levels / 256, np.nan).astype(np.float32)


@pytest.mark.skipif(not SCANS, reason="GEOFLOW_TEST_DATA holds no real scans")
def test_depth_beats_the_plain_method_on_every_real_scan():
    for path in SCANS:
        image = cv2.imread(str(path.with_name("image.png")))
        sparse, truth = read_levels(path), read_levels(path.with_name("truth.png"))
        scored = np.isnan(sparse) & np.isfinite(truth)
        plain, depth = (np.abs(geoflow.fill(image, sparse, depth=flag) - truth)[scored].mean()
                        for flag in (False, True))
        assert depth < 0.9 * plain, path


@pytest.mark.skipif(not STEREO, reason="GEOFLOW_TEST_DATA holds no real scenes")
@pytest.mark.parametrize("factor, noise, setting",
                         [(4, 0, (3, 8)), (8, 0, (10, 4)), (2, 5, (100, 16)), (4, 5, (100, 16))])
def test_small_maps_beat_the_smoother(factor, noise, setting):
    ratios = []
    for image, truth, valid in map(stereo_scene, STEREO):
        size = truth.shape[::-1]
        sums = cv2.resize(np.dstack([truth, valid]).astype(np.float32),
                          (size[0] // factor, size[1] // factor), interpolation=cv2.INTER_AREA)
        sums[..., 0] += sums[..., 1] * np.random.default_rng(0).normal(0, noise, sums.shape[:2])
        small = np.where(sums[..., 1] > 0.5, sums[..., 0] / np.maximum(sums[..., 1], 0.5), np.nan)
        sums = cv2.ximgproc.fastGlobalSmootherFilter(image, cv2.resize(sums, size), *setting)
        ours, theirs = (np.abs(result - truth)[valid].mean() for result in (
            geoflow.fill(image, small, noise=noise),
            sums[..., 0] / np.maximum(sums[..., 1], 1e-30)))
        ratios.append(ours / theirs)
    assert np.exp(np.log(ratios).mean()) < 0.75
