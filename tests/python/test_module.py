import pickle
import sys
import threading
from pathlib import Path

import cv2
import numpy as np
import pytest

import geoflow
from sample_scene import DEPTH, EDGES, FRAME1, FRAME2, HOLES, KNOWN, MATCHES, TRUTH


def scattered(array):
    """The same values, read-only, with negative and uneven strides."""
    view = np.asfortranarray(np.repeat(array[::-1], 2, axis=1))[::-1, ::2]
    view.flags.writeable = False
    return view


@pytest.mark.parametrize("flags, options", [
    ("-kitti", dict(preset="kitti")),
    ("-paper -iter 1", dict(method="paper", iterations=1)),
    ("-nw -p 9 -n 40 -k 2 -i 2 -a 3 -g .5 -d .25 -s .75",
     dict(affine=False, outlier_reach=9, fit_reach=40, edge_firmness=2, iterations=2, alpha=3,
          gamma=0.5, delta=0.25, sigma=0.75)),
])
def test_estimate_flow_equals_epicflow(run, flags, options):
    run(f"epicflow frame1.png frame2.png edges.bin matches.txt a.flo {flags}")
    flow = geoflow.estimate_flow(FRAME1[..., ::-1], FRAME2[..., ::-1], MATCHES, edges=EDGES,
                                 **options)
    assert np.array_equal(flow, geoflow.read_flow("a.flo"))


def test_interpolate_and_refine_recover_the_motion():
    for frame2 in [FRAME2, None]:
        flow = geoflow.interpolate(FRAME1, frame2, MATCHES.tolist())
        assert flow.dtype == np.float32 and flow.flags.writeable
        assert abs(flow - TRUTH).mean() < 0.25
    start = TRUTH + 0.4
    assert np.array_equal(geoflow.refine(FRAME1, FRAME2, start, iterations=0), start)
    assert abs(geoflow.refine(FRAME1, FRAME2, start) - TRUTH).mean() < 0.2
    assert np.array_equal(start, TRUTH + 0.4)


@pytest.mark.parametrize("convert", [
    scattered,
    lambda image: image / 255,
    lambda image: image.astype(np.float16),
    lambda image: image.astype(">f4"),
    lambda image: image.astype(np.int64),
    lambda image: image.astype(np.uint16) * 257,
    lambda image: np.dstack([image, image[..., 0]]),
])
def test_any_stride_and_dtype_gives_the_same_flow(convert):
    wide = np.hstack([MATCHES, MATCHES]).astype(">f8")
    assert np.array_equal(
        geoflow.interpolate(convert(FRAME1), convert(FRAME2), scattered(wide),
                            edges=scattered(EDGES.astype(float))),
        geoflow.interpolate(FRAME1, FRAME2, MATCHES, edges=EDGES))


def test_fill_keeps_the_shape_and_takes_masks():
    dense, support = geoflow.fill(FRAME1, HOLES, return_support=True)
    assert abs(dense - DEPTH).mean() < 3 and (support[KNOWN] > 0.99).all()
    assert np.array_equal(geoflow.fill(FRAME1, np.ma.array(DEPTH.astype(int), mask=~KNOWN)), dense)
    for confidence in [KNOWN, KNOWN.astype(np.uint8) * 255]:
        assert np.array_equal(geoflow.fill(FRAME1, scattered(DEPTH), confidence), dense)
    for channels in [1, 5]:
        stacked = geoflow.fill(FRAME1, np.dstack([HOLES] * channels))
        assert np.array_equal(stacked, np.dstack([dense] * channels))


def test_fill_equals_the_command(run):
    run("geoflow fill frame1.png holes.npy -o a.npy --method paper --sigma-r 90 --sigma-s 7")
    dense = geoflow.fill(FRAME1, HOLES, method="paper", sigma_r=90, sigma_s=np.float32(7))
    assert np.array_equal(dense, np.load("a.npy"))


def test_files(scene_folder):
    assert np.array_equal(geoflow.read_image("frame1.png"), FRAME1)
    assert np.array_equal(geoflow.read_edges(b"edges.bin", FRAME1), EDGES)
    assert np.array_equal(geoflow.read_matches(Path("matches.txt"), FRAME1), MATCHES)
    flow = TRUTH * (1, -3.5)
    flow[2, 3] = np.nan
    for name in ["é a.flo", "a.png", "a.npy"]:
        geoflow.write_flow(name, scattered(flow))
        assert np.array_equal(geoflow.read_flow(name), flow, equal_nan=True)
    assert cv2.readOpticalFlow("é a.flo")[0, 0].tolist() == [2, -3.5]
    Path("odd.txt").write_text("1 1 2 2\nnan 1 1 1\n")
    with pytest.warns(UserWarning, match="odd.txt"):
        assert geoflow.read_matches("odd.txt", FRAME1).tolist() == [[1, 1, 2, 2]]


@pytest.mark.parametrize("kind, cause, call", [
    (geoflow.Error, "no matches", lambda: geoflow.interpolate(FRAME1, None, MATCHES[:0])),
    (ValueError, "x1, y1", lambda: geoflow.interpolate(FRAME1, None, MATCHES[:, :3])),
    (ValueError, "NaN", lambda: geoflow.interpolate(FRAME1, None, MATCHES * np.nan)),
    (ValueError, "80 x 47", lambda: geoflow.interpolate(FRAME1, FRAME2[1:], MATCHES)),
    (ValueError, "channels", lambda: geoflow.interpolate(np.ones((9, 9, 9)), None, MATCHES)),
    (ValueError, "nan", lambda: geoflow.interpolate(FRAME1 * np.nan, None, MATCHES)),
    (ValueError, "quick", lambda: geoflow.estimate_flow(FRAME1, FRAME2, effort="quick")),
    (ValueError, "mars", lambda: geoflow.interpolate(FRAME1, None, MATCHES, preset="mars")),
    (ValueError, "alpha", lambda: geoflow.refine(FRAME1, FRAME2, TRUTH, alpha=-1)),
    (ValueError, "width, 2", lambda: geoflow.refine(FRAME1, FRAME2, DEPTH)),
    (ValueError, "best", lambda: geoflow.fill(FRAME1, HOLES, method="best")),
    (ValueError, "no pixel", lambda: geoflow.fill(FRAME1, HOLES * np.nan)),
    (ValueError, "512", lambda: geoflow.fill(np.ones((1, 1)), np.ones((1, 1, 513)))),
    (ValueError, "shape", lambda: geoflow.fill(FRAME1, HOLES, np.ones((0, 0)))),
    (ValueError, "null", lambda: geoflow.write_flow("a\0b", TRUTH)),
    (ValueError, "test_module", lambda: geoflow.read_flow(__file__)),
    (TypeError, "real numbers", lambda: geoflow.fill("frame1.png", HOLES)),
    (TypeError, "threads", lambda: geoflow.fill(FRAME1, HOLES, threads="all")),
    (TypeError, "alhpa", lambda: geoflow.estimate_flow(FRAME1, FRAME2, MATCHES, alhpa=1)),
    (FileNotFoundError, "missing", lambda: geoflow.read_flow("missing.flo")),
    (FileNotFoundError, "missing", lambda: geoflow.write_flow("missing/a.flo", TRUTH)),
])
def test_exceptions_are_ordinary_and_cross_processes(kind, cause, call):
    with pytest.raises(kind, match=cause) as caught:
        call()
    assert type(pickle.loads(pickle.dumps(caught.value))) is caught.type


@pytest.mark.parametrize("name, arguments", [
    ("pair", (FRAME1, FRAME2, None, MATCHES.astype("f", order="C")[:, None], {})),
    ("push", (FRAME1, {})),
    ("refine", (FRAME1, FRAME2, None, TRUTH, {})),
    ("fill", (FRAME1, HOLES[..., None], None, {})),
    ("match", (FRAME1, FRAME2, {})),
    ("occlusions", (TRUTH, TRUTH, None, None, 0)),
    ("warp", (FRAME1, TRUTH, None, {})),
])
def test_the_gil_is_released(name, arguments):
    # No switch is forced and NumPy is not called, so only the module can let the other thread run.
    owner = geoflow._core.Estimator({}) if name in ("pair", "push") else geoflow._core
    gate = threading.Lock()
    gate.acquire()
    passed = []
    other = threading.Thread(target=lambda: passed.append(gate.acquire()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        gate.release()
        for _ in range(20000):
            getattr(owner, name)(*arguments)
            if passed:
                break
        assert passed
    finally:
        sys.setswitchinterval(interval)
        other.join()
