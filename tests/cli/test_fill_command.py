from pathlib import Path

import cv2
import numpy as np
import pytest

import sample_scene as scene

FILL = "geoflow fill frame1.png"


def load(name):
    return np.load(name) if name.endswith(".npy") else cv2.imread(name, cv2.IMREAD_UNCHANGED)


@pytest.fixture
def expected(run):
    assert run(f"{FILL} holes.npy -o expected.npy").stderr == ""
    dense = np.load("expected.npy")
    assert dense.dtype == np.float32 and abs(dense - scene.DEPTH).mean() < 3
    return dense


def test_every_input_format_gives_the_same_result(run, expected):
    zeros = np.nan_to_num(scene.HOLES)
    cv2.imwrite("a.png", zeros.astype(np.uint16))
    cv2.imwrite("a.pfm", np.nan_to_num(scene.HOLES, nan=np.inf))
    np.save("a.npy", np.asfortranarray(scene.HOLES, np.float64))
    np.save("marked.npy", np.where(scene.KNOWN, zeros, -1).astype(np.int64))
    y, x = scene.KNOWN.nonzero()
    np.savetxt("a.csv", np.c_[x + 0.3, y - 0.3, zeros[y, x]], "%g", ",", header="x,y,z")
    for sparse in ["a.png", "a.pfm", "a.npy", "marked.npy --unknown -1", "a.csv"]:
        assert run(f"{FILL} {sparse} -o out.npy").stderr == ""
        assert np.array_equal(np.load("out.npy"), expected), sparse
    assert "--unknown" in run(f"{FILL} marked.npy -o out.npy").stderr


def test_output_formats(run, expected):
    run(f"{FILL} holes.npy -o out.pfm")
    assert np.array_equal(load("out.pfm"), expected)
    run(f"{FILL} holes.npy -o out.PNG")
    assert load("out.PNG").dtype == np.uint16
    assert np.array_equal(load("out.PNG"), np.rint(expected))


def test_png_scale_applies_to_reading_and_writing(run, expected):
    assert "--png-scale" not in run(f"{FILL} lidar.txt -o out.png --png-scale 100").stderr
    assert abs(load("out.png") - expected).max() < 0.6
    run(f"{FILL} out.png -o back.npy --png-scale 100")
    assert abs(load("back.npy") - expected / 100).max() < 0.006
    assert "rounded" in run(f"{FILL} lidar.txt -o out.png --png-scale 0.5").stderr


def test_scribbles_keep_their_colour_and_depth(run):
    run(f"{FILL} scribbles.png -o out.png")
    run(f"{FILL} scribbles.png -o out.npy")
    picture = load("out.png")
    assert picture.dtype == np.uint8
    assert (picture[:, :scene.BORDER - 1] == (0, 0, 255)).all()
    assert (picture[:, scene.BORDER + 1:] == 0).all()
    assert np.allclose(load("out.npy")[0, 0], (255, 0, 0), atol=0.5)


def test_table_with_many_channels_twins_and_strays(run):
    Path("a.txt").write_text("5 5 1 2 3 4 5\n5 5 3 2 3 4 7\n-9 1e30 0 0 0 0 0\n9 9 nan 0 0 0 0\n")
    assert "1 of 3 points lie outside" in run(f"{FILL} a.txt -o out.npy").stderr
    assert (load("out.npy") == (2, 2, 3, 4, 6)).all()


def test_confidence_and_support(run):
    trusted = np.zeros((scene.HEIGHT, scene.WIDTH), np.uint8)
    trusted[:, :scene.BORDER] = 1
    cv2.imwrite("c.png", trusted * 255)
    np.save("c.npy", trusted.astype(bool))
    for confidence, support, full in [("c.png", "s.npy", 1), ("c.npy", "s.png", 65535)]:
        run(f"{FILL} holes.npy -o out.npy --confidence {confidence} --support {support}")
        assert (load("out.npy") == 900).all()
        assert load(support)[20, 20] == full and load(support)[20, 60] < full / 100


def test_method_and_sigmas_decide_how_far_values_cross_an_edge(run):
    def error(options):
        run(f"{FILL} holes.npy -o out.npy {options}")
        return abs(load("out.npy") - scene.DEPTH).mean()
    for method in ["slanted", "paper"]:
        blind = f"--method {method} --sigma-r 5000"
        assert error(f"--method {method}") * 4 < error(blind) < error(f"{blind} --sigma-s 5000")


@pytest.mark.parametrize("sparse, options, cause", [
    ("", "", "no known point"),
    ("500 5 1\n", "", "80 x 48"),
    ("1 1 5\n2 2 5 6\n", "", "line 2"),
    ("1 1 5\n2 2\n3 3 5\n", "", "line 2"),
    ("1 1 -5\n", "-o out.png", "--png-scale"),
    ("1 1 300\n", "-o out.png --png-scale 256", "76800"),
    ("1 1 5 6\n", "-o out.pfm", "not 2"),
    ("1 1 5\n", "-o out.tiff", ".npy, .pfm or .png"),
    ("1 1 5\n", "--support missing/s.npy", "missing/s.npy"),
    ("1 1 5\n", "--confidence holes.npy", "holes.npy"),
    ("1 1 5\n", "--confidence frame1.png", "one channel"),
    (scene.HOLES * np.nan, "", "sparse: no pixel is known"),
    (scene.HOLES.T, "", "48 x 80"),
])
def test_refusals(refused, sparse, options, cause):
    with open("sparse", "wb") as file:
        file.write(sparse.encode()) if isinstance(sparse, str) else np.save(file, sparse)
    refused(f"{FILL} sparse -o out.npy {options}", cause)
