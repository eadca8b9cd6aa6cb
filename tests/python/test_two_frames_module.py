"""match, flow from frames alone, both directions, occlusions and warp."""

import cv2
import numpy as np
import pytest

import geoflow
from sample_scene import EDGES, FRAME1, FRAME2, MATCHES, MOTION, TRUTH

BGR = FRAME1[..., ::-1], FRAME2[..., ::-1]


@pytest.mark.parametrize("words, options", [
    ("", {}),
    ("--effort fastest", dict(effort="fastest")),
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


@pytest.mark.parametrize("dtype", ["i8", "u8", ">i8"])
def test_warp_keeps_every_bit_of_a_label(dtype):
    # Some of these are NaN as floats.
    labels = np.random.default_rng(0).integers(-2**63, 2**63, (48, 160)).astype(dtype)[:, ::2]
    labels[5, 5] = 0x7FF0_0000_0000_0001
    warped = geoflow.warp(labels, TRUTH, nearest=True)
    assert warped.dtype == dtype and np.array_equal(warped[:-1, :-2], labels[1:, 2:])


def test_warp_keeps_the_order_of_the_axes_and_takes_the_size_of_the_flow():
    planes = FRAME2.transpose(2, 0, 1)
    expected = geoflow.warp(FRAME2, TRUTH).transpose(2, 0, 1)
    assert np.array_equal(geoflow.warp(planes, TRUTH.transpose(2, 0, 1)), expected)
    assert np.array_equal(geoflow.warp(planes[None], TRUTH), expected[None])
    assert np.array_equal(geoflow.warp(np.tile(planes, (9, 1, 1)), TRUTH)[-3:], expected)
    assert np.array_equal(geoflow.warp(planes, TRUTH[:20, :30]), expected[:, :20, :30])
    assert np.array_equal(geoflow.warp(FRAME2[..., 0], TRUTH[:20, :30]), expected[0, :20, :30])


def test_warp_takes_the_options_of_the_command():
    row, flow = np.uint32([[0, 0, 9, 9, 7, 9]]), np.full((1, 6, 2), (0.75, 0))
    assert geoflow.warp(row, flow).tolist() == [[0, 7, 9, 8, 8, 0]]
    assert geoflow.warp(row, flow, unknown=(0, 7)).tolist() == [[0, 9, 9, 7, 9, 0]]
    warped = geoflow.warp(row * 100, flow, cubic=True, border="replicate")
    assert warped[0, 0] == 0 and warped[0, 2] > 900 and warped[0, 5] == 900


@pytest.mark.parametrize("kind, cause, call", [
    (geoflow.Error, "frame 2", lambda: geoflow.estimate_flow(FRAME1, None, iterations=0)),
    (geoflow.Error, "spacing", lambda: geoflow.match(FRAME1, FRAME2, spacing=5)),
    (geoflow.Error, "wrap", lambda: geoflow.warp(FRAME1, TRUTH, border="wrap")),
    (geoflow.Error, "exclude", lambda: geoflow.warp(FRAME1, TRUTH, nearest=True, cubic=True)),
    (geoflow.Error, "mask", lambda: geoflow.warp(FRAME1, TRUTH, EDGES[1:])),
    (geoflow.Error, "80 x 47", lambda: geoflow.occlusions(TRUTH, TRUTH[1:])),
    (TypeError, "spacing", lambda: geoflow.estimate_both_ways(FRAME1, FRAME2, spacing=8)),
    (TypeError, "matches", lambda: geoflow.interpolate(FRAME1, FRAME2, None)),
])
def test_refusals(kind, cause, call):
    with pytest.raises(kind, match=cause):
        call()
