"""match, flow from frames alone, both directions, occlusions and warp."""

import cv2
import numpy as np
import pytest

import geoflow
from sample_scene import EDGES, FRAME1, FRAME2, MATCHES, MOTION, TRUTH

BGR = FRAME1[..., ::-1], FRAME2[..., ::-1]


@pytest.mark.parametrize("words, options", [
    ("", {}),
    ("--fast --edges edges.bin", dict(fast=True, edges=EDGES)),
    ("matches.txt --no-fill-holes", dict(matches=MATCHES, fill_holes=False)),
])
def test_flows_and_masks_equal_the_commands(run, words, options):
    run(f"geoflow flow frame1.png frame2.png {words} -o f.npy --backward b.npy --occlusions o.png")
    forward, backward = geoflow.estimate_both_ways(*BGR, **options)
    assert abs(forward - TRUTH).mean() < 0.25 and abs(backward + TRUTH).mean() < 0.25
    assert np.array_equal(forward, np.load("f.npy")) and np.array_equal(backward, np.load("b.npy"))
    assert np.array_equal(forward, geoflow.estimate_flow(*BGR, **options))
    hidden = geoflow.occlusions(forward, backward, *BGR)
    assert hidden.dtype == bool and np.array_equal(hidden, cv2.imread("o.png", 0) > 0)


def test_match_gives_rows_that_the_other_functions_take():
    rows = geoflow.match(FRAME1, FRAME2, spacing=8)
    assert rows.shape[1] == 5 and (rows[:, :2] % 8 == 4).all()
    assert np.median(abs(rows[:, 2:4] - rows[:, :2] - MOTION)) < 0.3
    assert abs(geoflow.estimate_flow(FRAME1, FRAME2, rows) - TRUTH).mean() < 0.25
    with pytest.warns(UserWarning, match="nothing to match"):
        assert geoflow.match(FRAME1 * 0, FRAME2 * 0).shape == (0, 5)


def test_pixels_that_leave_the_frame_are_hidden():
    hidden = geoflow.occlusions(TRUTH, -TRUTH)
    assert hidden[:, -1].all() and not hidden[:-4, :-5].any()


@pytest.mark.parametrize("dtype", [np.uint8, np.int64, np.float16, ">f8", bool])
def test_warp_keeps_the_shape_and_the_dtype(dtype):
    for channels in [slice(None), slice(1), 0]:
        first, second = (frame[..., channels].astype(dtype) for frame in (FRAME1, FRAME2))
        warped = geoflow.warp(second, TRUTH, EDGES)
        first[-1] = first[:, -2:] = first[EDGES > 0] = 0
        assert warped.dtype == first.dtype and np.array_equal(warped, first)


@pytest.mark.parametrize("kind, cause, call", [
    (geoflow.Error, "frame 2", lambda: geoflow.estimate_flow(FRAME1, None, iterations=0)),
    (geoflow.Error, "spacing", lambda: geoflow.match(FRAME1, FRAME2, spacing=5)),
    (geoflow.Error, "80 x 47", lambda: geoflow.warp(FRAME1, TRUTH[1:])),
    (geoflow.Error, "mask", lambda: geoflow.warp(FRAME1, TRUTH, EDGES[1:])),
    (geoflow.Error, "80 x 47", lambda: geoflow.occlusions(TRUTH, TRUTH[1:])),
    (TypeError, "spacing", lambda: geoflow.estimate_both_ways(FRAME1, FRAME2, spacing=8)),
    (TypeError, "matches", lambda: geoflow.interpolate(FRAME1, FRAME2, None)),
])
def test_refusals(kind, cause, call):
    with pytest.raises(kind, match=cause):
        call()
