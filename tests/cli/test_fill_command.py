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
    run(f"{FILL} holes.npy -o out.tif")
    assert np.array_equal(load("out.tif"), expected)
    run(f"{FILL} holes.npy -o out.pgm")
    assert np.array_equal(load("out.pgm"), np.rint(expected))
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
    run(f"{FILL} scribbles.png -o out.tif")
    assert np.array_equal(load("out.tif")[..., ::-1], load("out.npy"))
    assert np.allclose(load("out.npy")[0, 0], (255, 0, 0), atol=0.5)


def test_table_with_many_channels_twins_and_strays(run):
    Path("a.txt").write_text("5 5 1 2 3 4 5\n5 5 3 2 3 4 7\n-9 1e30 0 0 0 0 0\n9 9 nan 0 0 0 0\n")
    assert "1 of 3 points lie outside" in run(f"{FILL} a.txt -o out.npy").stderr
    assert (load("out.npy") == (2, 2, 3, 4, 6)).all()


@pytest.mark.parametrize("table", [
    "y,x,depth\n1,14,10\n14,1,20\n",
    "y,x,depth\npx,px,m\n1,14,10\n2,2,#DIV/0!\n14,1,20\n",
    "# row col depth\n1 14 10\n14 1 20\n",
    "id;Depth (m);Y;X\n7;10,0;1;14\n8;20,0;14;1\n",
    ",v,u,z\n0,1,14,10\n1,14,1,20\n",
    "x,y,depth\n5,5,\n14,1,10\n,7,7\n1,14,20\n6,6,NA\n",
    "5,5,\n14,1,10\n1,14,20\n",
    "x\ty\tdepth\n14\t1\t10\n5\t\t5\n1\t14\t20\n",
    "x,y,depth,note\n14,1,10,\n1,14,20,far\n",
    "14,1,10,\n1,14,20,\n",
])
def test_headers_and_empty_cells(run, table):
    Path("plain.txt").write_text("14 1 10\n1 14 20\n")
    Path("a.csv").write_text(table)
    run(f"{FILL} plain.txt -o plain.npy")
    assert run(f"{FILL} a.csv -o out.npy").stderr == ""
    assert load("out.npy")[1, 14] == 10 and np.array_equal(load("out.npy"), load("plain.npy"))


def test_an_empty_cell_in_any_channel_skips_the_row(run):
    Path("a.csv").write_text("x,y,r,g,b\n3,3,9,,\n5,5,1,2,3\n7,7,9,9,\n8,8,1,2,3\n9,9,9,,9\n")
    run(f"{FILL} a.csv -o out.npy")
    assert (load("out.npy") == (1, 2, 3)).all()


def test_several_values_mark_holes(run, expected):
    levels = np.nan_to_num(scene.HOLES).astype(np.uint16)
    levels[::6] = 65535
    cv2.imwrite("a.png", levels)
    assert run(f"{FILL} a.png -o out.npy --unknown 0 --unknown 65535").stderr == ""
    assert np.array_equal(load("out.npy"), expected)
    for options in ["", "--unknown 0", "--png-scale 256"]:
        assert "--unknown 65535" in run(f"{FILL} a.png -o out.npy {options}").stderr


def test_sparse_flow(run):
    np.save("sparse.npy", np.where(scene.KNOWN[..., None], scene.TRUTH, np.nan))
    for name in ["sparse.flo", "sparse.png", "sparse.pfm"]:
        run(f"geoflow convert sparse.npy {name}")
    for sparse, output in [("sparse.flo", "a.png"), ("sparse.png --flow", "a.flo"),
                           ("sparse.pfm --flow", "a.pfm"), ("sparse.npy", "b.flo")]:
        assert run(f"{FILL} {sparse} -o {output} --preview p.png").stderr == ""
        assert run(f"geoflow compare {output} truth.flo").stdout == (
            "endpoint_error 0.0000\noutlier_percent 0.0000\npixels 3840\n")
    assert "--flow" in run(f"{FILL} sparse.png -o out.npy").stderr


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
    ("1;1;5\n2;2;1.801,25\n", "", "thousands"),
    ("1 1 -5\n", "-o out.png", "--png-scale"),
    ("1 1 300\n", "-o out.png --png-scale 256", "76800"),
    ("1 1 5 6\n", "-o out.pfm", "not 2"),
    ("1 1 5\n", "-o out.gif", ".npy, .pfm or .png"),
    ("1 1 5\n", "--support missing/s.npy", "missing/s.npy"),
    ("1 1 5\n", "--confidence holes.npy", "holes.npy"),
    ("1 1 5\n", "--confidence frame1.png", "one channel"),
    ("1 1 5\n", "--confidence holes.npy --support holes.npy", "another file"),
    ("1 1 5\n", "--noise -1", "--noise"),
    ("1 1 -5\n", "--depth", "distance above 0"),
    ("1 1 5 6 7\n", "--preview p.png", "--preview"),
    (scene.HOLES * np.nan, "", "sparse: no pixel is known"),
    (scene.HOLES.T, "", "48 x 80"),
])
def test_refusals(refused, sparse, options, cause):
    with open("sparse", "wb") as file:
        file.write(sparse.encode()) if isinstance(sparse, str) else np.save(file, sparse)
    refused(f"{FILL} sparse -o out.npy {options}", cause)


def test_depth_makes_a_plane_flat_and_takes_zero_for_unknown(run):
    y, x = np.indices(scene.DEPTH.shape)
    plane = 1 / (0.02 + 0.004 * y + 0.0005 * x)
    cv2.imwrite("grey.png", np.full(plane.shape, 99, np.uint8))
    np.save("rows.npy", np.where(y % 8 == 1, plane, 0))

    def error(options):
        assert run(f"geoflow fill grey.png rows.npy -o out.npy {options}").stderr == ""
        return abs(load("out.npy") - plane)[1:42].mean()
    assert error("--depth") < error("--unknown 0") / 2


def test_noise_is_smoothed(run):
    np.save("noisy.npy", np.random.default_rng(4).normal(scene.DEPTH, 5))
    assert run(f"{FILL} noisy.npy -o out.npy --noise 5").stderr == ""
    assert abs(load("out.npy") - scene.DEPTH).mean() < 1


def test_a_small_map_is_upsampled(run, refused):
    small = scene.DEPTH[::4, ::4].astype(np.uint16)
    small[3, 3] = 0
    cv2.imwrite("small.png", small)
    np.savetxt("small.csv", small, "%d", ",")
    np.save("trust.npy", small > 0)
    for sparse in ["small.png", "small.csv --depth", "small.csv --confidence trust.npy"]:
        assert run(f"{FILL} {sparse} -o out.npy --support s.npy").stderr == ""
        assert abs(load("out.npy") - scene.DEPTH).mean() < 3
        assert load("s.npy").shape == scene.DEPTH.shape
    assert "--unknown 0" in run(f"{FILL} small.csv -o out.npy").stderr
    np.save("square.npy", small[:, :12])
    refused(f"{FILL} square.npy -o other.npy", "square.npy: the map is 12 x 12")


def test_the_preview_tells_the_surfaces_apart(run):
    for options in ["", "--depth"]:
        assert run(f"{FILL} holes.npy -o out.npy --preview p.png {options}").stderr == ""
        picture = load("p.png").astype(int)
        assert picture.shape == scene.FRAME1.shape
        assert abs(picture[20, 10] - picture[30, 20]).max() < 10
        assert abs(picture[20, 10] - picture[20, 70]).max() > 50
