"""Estimator: its results, its memory, and forks."""

import multiprocessing
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cv2
import numpy as np
import pytest

import geoflow
from sample_scene import EDGES, FRAME1, FRAME2, MATCHES, TRUTH

FORWARD, BACKWARD = geoflow.estimate_both_ways(FRAME1, FRAME2)


def test_push_from_one_buffer_gives_the_bits_of_the_functions():
    estimator = geoflow.Estimator()
    buffer = FRAME1.copy()
    assert estimator.push(buffer) is None
    buffer[:] = FRAME2
    first = estimator.push(buffer, backward=True, occlusions=True, backward_occlusions=True)
    buffer[:] = FRAME1
    second = estimator.push(buffer)
    del estimator

    assert first.related is True and abs(first.flow - TRUTH).mean() < 0.25
    assert np.array_equal(first.flow, FORWARD) and np.array_equal(first.backward, BACKWARD)
    assert first.occlusions.dtype == bool
    assert np.array_equal(first.occlusions, geoflow.occlusions(FORWARD, BACKWARD, FRAME1, FRAME2))
    assert np.array_equal(first.backward_occlusions,
                          geoflow.occlusions(BACKWARD, FORWARD, FRAME2, FRAME1))
    assert np.array_equal(second.flow, geoflow.estimate_flow(FRAME2, FRAME1))
    assert second.backward is second.occlusions is second.backward_occlusions is None


def test_pair_takes_matches_edges_and_options(run):
    run("epicflow frame1.png frame2.png edges.bin matches.txt f.flo -kitti -iter 1")
    result = geoflow.Estimator(preset="kitti", iterations=1).pair(
        FRAME1[..., ::-1], FRAME2[..., ::-1], MATCHES, edges=EDGES)
    assert np.array_equal(result.flow, geoflow.read_flow("f.flo"))


def test_a_blank_frame_is_unrelated():
    with pytest.warns(UserWarning, match="nothing to match"):
        result = geoflow.Estimator().pair(FRAME1, 0 * FRAME2, occlusions=True)
    assert result.related is False and not result.flow.any() and result.occlusions.all()


def test_bad_input_is_refused_and_changes_nothing():
    with pytest.raises(TypeError, match="Estimator.*'spacing'"):
        geoflow.Estimator(spacing=8)
    with pytest.raises(geoflow.Error, match="iterations"):
        geoflow.Estimator(iterations=-1)
    estimator = geoflow.Estimator()
    estimator.push(FRAME1)
    with pytest.raises(geoflow.Error, match=r"80 x 9.*80 x 48.*reset\(\)"):
        estimator.push(FRAME2[:9])
    assert np.array_equal(estimator.push(FRAME2).flow, FORWARD)
    estimator.reset()
    assert estimator.push(FRAME2[:9]) is None


def test_threads_may_share_one():
    estimator = geoflow.Estimator(threads=2)
    with ThreadPoolExecutor(4) as pool:
        for result in pool.map(estimator.pair, [FRAME1] * 12, [FRAME2] * 12):
            assert np.array_equal(result.flow, FORWARD)


def test_a_forked_child_goes_on_from_the_last_frame():
    estimators = [geoflow.Estimator(threads=3) for _ in range(2)]
    for estimator in estimators:
        estimator.push(FRAME2)
        estimator.push(FRAME1)
    del estimator

    def in_child():
        assert np.array_equal(estimators[0].push(FRAME2).flow, FORWARD)
        estimators.clear()

    child = multiprocessing.get_context("fork").Process(target=in_child, daemon=True)
    child.start()
    child.join(120)
    assert child.exitcode == 0
    assert np.array_equal(estimators[0].push(FRAME2).flow, FORWARD)


def test_memory_stays_flat_and_the_threads_stay_the_same():
    def resident_bytes():
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    def threads():
        return set(os.listdir("/proc/self/task"))

    others = threads()
    estimator = geoflow.Estimator(threads=2)
    for n in range(1100):
        estimator.push((FRAME1, FRAME2)[n % 2], occlusions=n % 3 == 0)
        if n == 100:
            start, own = resident_bytes(), threads() - others
    # Less than the pixels of a third of the frames.
    assert resident_bytes() - start < 300 * FRAME1.nbytes
    assert len(own) == 1 and threads() - others == own


def test_confidence_and_unknown_pixels():
    random = np.random.default_rng(1)
    scene = cv2.GaussianBlur(random.normal(300, 30, (110, 140)), (0, 0), 1.5)
    frame1, frame2 = scene[1:, 3:].copy(), scene[:-1, :-3].copy()
    logo = np.zeros(frame1.shape, bool)
    logo[30:70, 40:90] = True
    frame1[logo] = frame2[logo] = 9 * scene[:40, :50].ravel()
    result = geoflow.Estimator(ignore=logo).pair(frame1, frame2, confidence=True)
    assert np.abs(result.flow - (3, 1)).mean() < 0.1
    assert result.confidence.shape == logo.shape and result.confidence[~logo].mean() > 0.8
    masked = (np.ma.masked_array(frame, logo) for frame in (frame1, frame2))
    assert np.array_equal(geoflow.estimate_flow(*masked), result.flow)
    assert geoflow.Estimator().pair(frame1, frame2).confidence is None
    with pytest.raises(geoflow.Error, match="mask of the frames' size"):
        geoflow.estimate_flow(frame1, frame2, ignore=logo[1:])
