"""Python judges arrays as the commands judge files."""

import os
import tracemalloc
import warnings
from pathlib import Path

import cv2
import numpy as np
import pytest

import geoflow
from sample_scene import DEPTH, EDGES, FRAME1, FRAME2, HOLES, KNOWN, MATCHES, TRUTH

pytestmark = pytest.mark.filterwarnings("error")
STARTS, ENDS = np.float32(MATCHES[:, :2]), np.float32(MATCHES[:, 2:])


def verdict_of(call):
    """The result, and the refusal or the warnings without the input's name."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = call()
        except geoflow.Error as error:
            return None, [str(error).split(": ", 1)[1]]
    assert all(warning.filename == __file__ for warning in caught)
    return result, [str(warning.message).split(": ", 1)[1] for warning in caught]


@pytest.mark.parametrize("matches, edges, cause", [
    (MATCHES * 1.15, EDGES, "moved to its border"),
    (MATCHES / 2, EDGES, "scale them by about 2"),
    (MATCHES * 0.82, EDGES, "scale them by about 1."),
    (np.r_[MATCHES, [[1, 1, np.nan, 1]]], EDGES, "skipped 1 row"),
    (MATCHES, EDGES * 255, "scaled from 0-255"),
    (MATCHES, 1 - EDGES, "inverted"),
    (MATCHES, EDGES - 2, "-2 at pixel"),
    (MATCHES, EDGES.T, "transpose"),
])
def test_arrays_get_what_files_get(run, matches, edges, cause):
    np.save("m.npy", matches)
    np.save("e.npy", edges)
    flow, messages = verdict_of(lambda: geoflow.estimate_flow(FRAME1, FRAME2, matches, edges=edges))
    command = run("epicflow frame1.png frame2.png e.npy m.npy out", status=int(flow is None))
    assert [line.split(".npy: ")[1] for line in command.stderr.splitlines()] == messages
    assert cause in messages[0]
    assert flow is None or np.array_equal(flow, geoflow.read_flow("out"))


@pytest.mark.parametrize("matches, edges, cause", [
    (MATCHES.T, EDGES, "transpose"),
    (MATCHES[:, [1, 0, 3, 2]], EDGES, "swapped"),
    (MATCHES * 2, EDGES, "outside"),
    (MATCHES, EDGES - 0.5, "-0.5"),
])
def test_arrays_get_a_warning_where_files_are_refused(refused, matches, edges, cause):
    np.save("m.npy", matches)
    np.save("e.npy", edges)
    refused("epicflow frame1.png frame2.png e.npy m.npy out", cause)
    flow, messages = verdict_of(lambda: geoflow.estimate_flow(FRAME1, FRAME2, matches, edges=edges))
    assert np.isfinite(flow).all() and cause in messages[0]


def test_the_results_of_learned_matchers(scene_folder):
    expected = geoflow.interpolate(FRAME1, FRAME2, MATCHES)
    sure = np.ones(len(STARTS))
    np.savez("m.npz", mkpts0=STARTS, mkpts1=ENDS, mconf=sure)
    backwards = np.arange(len(ENDS))[::-1]
    for matches in [(STARTS, ENDS, sure), [STARTS[None], ENDS[None], sure[None]], np.load("m.npz"),
                    dict(keypoints0=STARTS, keypoints1=ENDS, confidence=sure,
                         batch_indexes=0 * sure),
                    dict(keypoints0=STARTS[None], keypoints1=ENDS[None, ::-1], name="a pair",
                         matches0=backwards[None])]:
        assert np.array_equal(geoflow.interpolate(FRAME1, FRAME2, matches), expected)
    three = np.stack([STARTS, ENDS], 1)[::80]
    assert np.array_equal(geoflow.interpolate(FRAME1, None, list(three)),
                          geoflow.interpolate(FRAME1, None, MATCHES[::80]))
    for matches, cause in [(dict(a=STARTS), "mkpts0"),
                           ((STARTS, ENDS, sure[1:]), "differ in shape"),
                           (dict(mkpts0=STARTS[:0], mkpts1=ENDS[:0]), "no matches")]:
        with pytest.raises(geoflow.Error, match=cause):
            geoflow.interpolate(FRAME1, FRAME2, matches)


def test_frames_with_their_channels_first():
    expected = geoflow.estimate_flow(FRAME1, FRAME2, edges=EDGES)
    first, second = FRAME1.transpose(2, 0, 1), FRAME2.transpose(2, 0, 1)
    for pair in [(first, second), (first[None] / 255, second[None] / 255), (first, FRAME2)]:
        assert np.array_equal(geoflow.estimate_flow(*pair, edges=EDGES), expected)
    assert np.array_equal(geoflow.fill(first, HOLES), geoflow.fill(FRAME1, HOLES))


@pytest.mark.parametrize("shape, cause, call", [
    ((20000, 20000, 3), "134217728 pixels;", lambda huge: geoflow.estimate_flow(huge, huge)),
    ((9_000_000, 9), "65536 pixels a side", lambda huge: geoflow.match(FRAME1, huge)),
    ((900, 900, 100), "1 to 4 channels", lambda huge: geoflow.Estimator().push(huge)),
    ((900, 900, 600), "512 channels", lambda huge: geoflow.fill(FRAME1, huge)),
    ((20000, 20000), "pixels", lambda huge: geoflow.warp(huge, TRUTH, nearest=True)),
    ((20000, 20000), "pixels", lambda huge: geoflow.warp(FRAME1, TRUTH, huge)),
    ((200_000_000, 2), "entries", lambda huge: geoflow.interpolate(FRAME1, None, (huge, huge))),
])
def test_a_huge_view_is_refused_before_it_is_copied(shape, cause, call):
    tracemalloc.start()
    try:
        with pytest.raises(geoflow.Error, match=cause):
            call(np.broadcast_to(np.int64(1), shape))
        assert tracemalloc.get_traced_memory()[1] < 1e6
    finally:
        tracemalloc.stop()


def test_the_shapes_of_opencvs_points():
    expected = geoflow.interpolate(FRAME1, FRAME2, MATCHES)
    starts, ends = STARTS.reshape(-1, 1, 2), ENDS.reshape(-1, 1, 2)
    for matches in [(starts, ends), [STARTS, ends], (STARTS.tolist(), ENDS.tolist()),
                    np.hstack([starts, ends]), np.dstack([starts, ends]), np.stack([starts, ends]),
                    list(zip(STARTS, ENDS))]:
        assert np.array_equal(geoflow.interpolate(FRAME1, FRAME2, matches), expected)
    for count in [1, 2]:
        points = starts[:count], starts[:count] + (3, 4)
        assert abs(geoflow.interpolate(FRAME1, None, points) - (3, 4)).max() < 0.05
    with pytest.raises(geoflow.Error, match="one of each"):
        geoflow.interpolate(FRAME1, FRAME2, (starts, ends[1:]))


def test_deep_frames_share_one_range_as_arrays_and_as_files(run):
    first, second = (frame.astype(np.uint16) * 3 + 7500 for frame in (FRAME1, FRAME2))
    second[:6, :6] = 8700
    cv2.imwrite("a.png", first[..., ::-1])
    cv2.imwrite("b.tif", second[..., ::-1])
    run("epicflow a.png b.tif - matches.txt out")
    frames = geoflow.read_frames("a.png", "b.tif")
    assert np.array_equal(frames[0][9:-1, 9:-2], frames[1][10:, 11:]) and np.ptp(frames[0]) > 100
    for pair in [frames, (first, second), (np.float32(first), np.float32(second))]:
        assert np.array_equal(geoflow.estimate_flow(*pair, MATCHES), geoflow.read_flow("out"))
    with pytest.warns(UserWarning, match="read_frames"):
        assert np.ptp(geoflow.read_image("a.png")) == 255


def test_exif_orientation(scene_folder):
    plain = cv2.imencode(".jpg", FRAME1)[1].tobytes()
    exif = bytes.fromhex("ffe1 0022 457869660000 4d4d002a 00000008 0001 0112 0003 00000001 00060000"
                         "00000000")
    (scene_folder / "a.jpg").write_bytes(plain[:2] + exif + plain[2:])
    with pytest.warns(UserWarning, match="orientation 6.*upright=True"):
        stored = geoflow.read_image("a.jpg")
    assert np.array_equal(geoflow.read_image("a.jpg", upright=True), np.rot90(stored, -1))

    os.rename("a.jpg", b"caf\xe9.jpg")
    with pytest.warns(UserWarning, match=r"caf\\xe9.jpg.*orientation 6"):
        assert np.array_equal(geoflow.read_image(b"caf\xe9.jpg"), stored)


def test_a_refusal_quotes_a_name_that_is_not_utf8(scene_folder):
    path = Path(os.fsdecode(b"\xff\xfe.flo"))
    path.write_text("no flow")
    with pytest.raises(geoflow.Error, match=r"\\xff\\xfe.flo: not a flow file"):
        geoflow.read_flow(path)


def test_flow_pngs_and_pictures_equal_the_commands(run):
    cv2.imwrite("a.png", np.full((9, 8, 3), (32896, 32704, 0), np.uint16))
    flow = geoflow.read_flow("a.png", encoding="tartanair")
    assert (flow == (2, -1)).all()
    with pytest.warns(UserWarning, match="encoding=vkitti or tartanair"):
        geoflow.read_flow("a.png")
    for scale, option in [(None, ""), (9, "--scale 9")]:
        run(f"geoflow view a.png --encoding tartanair -o b.png {option}")
        assert np.array_equal(geoflow.flow_picture(flow, scale=scale), geoflow.read_image("b.png"))
    assert geoflow.flow_picture([[[5, 0], [np.nan, 0]]]).tolist() == [[[255, 0, 0], [0, 0, 0]]]


def test_flow_with_its_channels_first(scene_folder):
    flow = TRUTH + DEPTH[..., None] / 1024
    planes = flow.transpose(2, 0, 1)
    assert np.array_equal(geoflow.refine(FRAME1, FRAME2, planes[None], iterations=0), flow)
    geoflow.write_flow("a.pfm", planes)
    assert np.array_equal(geoflow.read_flow("a.pfm"), flow)
    with pytest.warns(UserWarning, match="cannot be written as .jpg"):
        geoflow.write_flow("a.jpg", flow)


def test_fill_takes_the_values_that_mark_holes():
    expected = geoflow.fill(FRAME1, HOLES)
    raw = np.where(KNOWN, DEPTH, 0).astype(np.uint16)
    assert np.array_equal(geoflow.fill(FRAME1, raw, unknown=0), expected)
    with pytest.warns(UserWarning, match="unknown=0"):
        geoflow.fill(FRAME1, raw)
    raw[::6] = 65535
    assert np.array_equal(geoflow.fill(FRAME1, raw, unknown=(0, 65535)), expected)
    with pytest.warns(UserWarning, match="unknown=65535"):
        geoflow.fill(FRAME1, raw, unknown=0)
    floats = np.float32(raw)
    geoflow.fill(FRAME1, floats, unknown=[0, 65535])
    assert np.array_equal(floats, raw)


def test_fill_of_a_small_noisy_depth_map_equals_the_command(run):
    small = np.random.default_rng(5).normal(DEPTH[::4, ::4], 5)
    small[3, 3] = 0
    np.save("small.npy", small)
    run("geoflow fill frame1.png small.npy -o a.npy --depth --noise 5")
    dense = geoflow.fill(FRAME1[..., ::-1], small, depth=True, noise=5)
    assert np.array_equal(dense, np.load("a.npy")) and abs(dense - DEPTH).mean() < 5
    assert geoflow.fill(FRAME1, np.stack([small + 1] * 2)).shape == (*DEPTH.shape, 2)
