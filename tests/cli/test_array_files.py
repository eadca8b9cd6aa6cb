"""Matches, flow and maps in every format that can hold them."""

from pathlib import Path

import cv2
import numpy as np
import pytest

import sample_scene as scene

FLOW = "geoflow flow frame1.png frame2.png"
FILL = "geoflow fill frame1.png"
STARTS, ENDS = scene.MATCHES[:, :2], scene.MATCHES[:, 2:]
ORDER = np.random.default_rng(2).permutation(len(ENDS))
PARTNERS = np.argsort(ORDER)


def output_of(run, line):
    assert run(f"{line} -o out.npy").stderr == ""
    return np.load("out.npy")


def test_matches_as_arrays_and_archives(run):
    expected = output_of(run, f"{FLOW} matches.txt")
    for array in [scene.MATCHES, np.asfortranarray(np.c_[scene.MATCHES, STARTS], ">f4"),
                  scene.MATCHES[None], scene.MATCHES.reshape(-1, 2, 2),
                  np.stack([STARTS, ENDS])[:, :, None]]:
        np.save("m.npy", array)
        assert np.array_equal(output_of(run, f"{FLOW} m.npy"), expected)
    unmatched = np.r_[STARTS, [[9, 9]]]
    for save in [np.savez, np.savez_compressed]:
        for arrays in [dict(anything=scene.MATCHES), dict(matches=scene.MATCHES, scores=ORDER),
                       dict(mkpts0=STARTS, mkpts1=ENDS, mconf=ORDER),
                       dict(mkpts0=STARTS, mkpts1=ENDS, keypoints0=unmatched, keypoints1=ENDS),
                       dict(keypoints0=STARTS, keypoints1=ENDS, confidence=ORDER,
                            batch_indexes=ORDER * 0),
                       dict(keypoints0=unmatched, keypoints1=ENDS[ORDER], note=np.array([{}]),
                            matches=np.r_[PARTNERS, -1]),
                       dict(keypoints0=STARTS[None], keypoints1=ENDS[None, ORDER],
                            matches=np.c_[np.arange(len(ORDER)), PARTNERS])]:
            save("m.npz", **arrays)
            assert np.array_equal(output_of(run, f"{FLOW} m.npz"), expected)
    np.savez("m.npz", keypoints0=STARTS, keypoints1=ENDS)
    assert "in their order" in run(f"{FLOW} m.npz -o out.npy").stderr


@pytest.mark.parametrize("arrays, cause", [
    (dict(), "without arrays"),
    (dict(a=STARTS, b=ENDS), '"a, b"'),
    (dict(a=STARTS), "shape"),
    (dict(a=scene.MATCHES.T), "transpose"),
    (dict(a=scene.MATCHES[:, [1, 0, 3, 2]]), "swapped"),
    (dict(keypoints0=STARTS, keypoints1=ENDS[1:], matches=PARTNERS), "no index"),
    (dict(keypoints0=STARTS, keypoints1=ENDS, matches=PARTNERS[1:]), "an index for each"),
    (dict(mkpts0=STARTS, mkpts1=ENDS[1:]), "one of each"),
    (dict(keypoints0=STARTS, keypoints1=ENDS, batch_indexes=ORDER % 2), "several pairs"),
])
def test_refused_archives(refused, arrays, cause):
    np.savez("m.npz", **arrays)
    refused(f"{FLOW} m.npz -o out.npy", cause)


def test_without_any_match_the_frames_are_matched(run, refused):
    run("epicflow frame1.png frame2.png edges.bin - expected -kitti")
    np.savez("none.npz", keypoints0=STARTS, keypoints1=ENDS, matches=PARTNERS * 0 - 1)
    np.save("none.npy", scene.MATCHES[:0])
    for name, text in [("empty", ""), ("header", "x1,y1,x2,y2\n"), ("nan", "1 2 nan 4\n")]:
        Path(name).write_text(text)
    for name in ["empty", "header", "nan", "none.npy", "none.npz", "/dev/stdin"]:
        result = run(f"epicflow frame1.png frame2.png edges.bin {name} out -kitti", input="")
        assert f"warning: {name}: no matches" in result.stderr and result.stderr.count("\n") == 1
        assert Path("out").read_bytes() == Path("expected").read_bytes()
        refused(f"epicflow frame1.png - edges.bin {name} other -iter 0".replace("stdin", "null"),
                "no matches")


def test_a_frame_with_its_channels_first(run):
    np.save("planes.npy", scene.FRAME1.transpose(2, 0, 1))
    assert np.array_equal(output_of(run, "geoflow flow planes.npy frame2.png matches.txt"),
                          output_of(run, f"{FLOW} matches.txt"))


def test_a_damaged_archive_is_refused(refused):
    np.savez("m.npz", scene.MATCHES)
    whole = Path("m.npz").read_bytes()
    for content, cause in [(whole[:-30], "truncated"), (whole[:999] + b"?" + whole[1000:], "sum")]:
        Path("m.npz").write_bytes(content)
        refused(f"{FLOW} m.npz -o out.npy", cause)


def test_convert_keeps_the_flow_and_its_holes(run):
    flow = np.random.default_rng(3).integers(-999, 999, scene.TRUTH.shape) / np.float32(64)
    flow[2, 3] = np.nan
    np.save("first.npy", flow.transpose(2, 0, 1))
    np.savez("batch.npz", flow.transpose(2, 0, 1)[None])
    np.save("flags.npy", np.dstack([np.nan_to_num(flow), ~np.isnan(flow[..., 0])]))
    for name in ["a.flo", "a.png", "a.pfm"]:
        assert run(f"geoflow convert first.npy {name}").stderr == ""
    for name in ["first.npy", "batch.npz", "flags.npy", "a.flo", "a.png", "a.pfm"]:
        assert np.array_equal(output_of(run, f"geoflow convert {name}"), flow, equal_nan=True)
    pfm = cv2.imread("a.pfm", cv2.IMREAD_UNCHANGED)[..., ::-1]
    assert np.array_equal(pfm, np.dstack([flow, np.zeros(flow.shape[:2])]), equal_nan=True)
    assert "endpoint_error 0.0000" in run("geoflow compare a.pfm first.npy").stdout


def test_convert_says_what_is_lost_or_misnamed(run, refused):
    np.save("far.npy", np.float32([[[600, 0], [1, 1]]]))
    assert "1 of the vectors were shortened" in run("geoflow convert far.npy a.png").stderr
    assert "in the .flo format" in run("geoflow convert truth.flo -o a.mat").stderr
    assert run("geoflow convert truth.flo -o a.0001").stderr == ""
    assert Path("a.mat").read_bytes() == Path("truth.flo").read_bytes()
    refused("geoflow convert truth.flo ./truth.flo", "another file")
    refused("geoflow convert frame1.png a.flo", "not KITTI flow")


def write_flow_png(encoding, flow, known):
    u, v = flow.transpose(2, 0, 1)
    rgb = {"dsec": [128 * u + 2**15, 128 * v + 2**15, known],
           "tartanair": [np.where(known, 10 * (u > 0), 200), 64 * v + 2**15, 64 * u + 2**15],
           "vkitti": [(u / 79 + 1) * 65535 / 2, (v / 47 + 1) * 65535 / 2, 65535 * known]}[encoding]
    cv2.imwrite("coded.png", np.dstack(rgb[::-1]).round().astype(np.uint16))


@pytest.mark.parametrize("encoding", ["vkitti", "tartanair", "dsec"])
def test_every_command_takes_the_encoding_of_a_flow_png(run, encoding):
    random = np.random.default_rng(4)
    flow = random.integers(-20, 20, scene.TRUTH.shape).astype("f")
    known = random.random(flow.shape[:2]) < 0.9
    write_flow_png(encoding, flow, known)
    flow[~known] = np.nan
    np.save("plain.npy", flow)
    for line, tolerance in [("convert {}", 0.002), ("view {} --scale 40", 1),
                            ("warp frame2.png {} --nearest", 0),
                            ("fill frame1.png {} --flow", 0.1)]:
        found = output_of(run, f"geoflow {line.format('coded.png')} --encoding {encoding}")
        wanted = output_of(run, f"geoflow {line.format('plain.npy')}")
        assert np.allclose(np.float32(found), wanted, 0, tolerance, equal_nan=True), line
    run("geoflow convert plain.npy kitti.png")
    for files in ["plain.npy coded.png", "coded.png plain.npy",
                  "kitti.png coded.png --flow-encoding kitti"]:
        assert "error 0.00" in run(f"geoflow compare {files} --encoding {encoding}").stdout
    doubt = run("geoflow convert coded.png a.flo").stderr
    assert ("--encoding vkitti or tartanair" in doubt) == (encoding != "dsec")
    assert run("geoflow convert coded.png a.flo --encoding kitti").stderr == ""


def test_a_wrong_encoding(run, refused):
    run("geoflow convert truth.flo a.png")
    assert "seems not" in run("geoflow convert a.png a.flo --encoding tartanair").stderr
    refused("geoflow view truth.flo -o b.png --encoding spring", "'spring'")


def write_everywhere(shares):
    """Writes a map of zeros and ones in many formats, and returns their names."""
    levels = shares.astype(np.uint8) * 255
    images = {"m.pgm": levels, "m.tif": shares.astype(np.float32), "m.bmp": np.dstack([levels] * 3),
              "m.png": levels // 255, "m.pfm": shares.astype(np.float32),
              "deep.pgm": levels.astype(np.uint16) * 257}
    for name, image in images.items():
        cv2.imwrite(name, image)
    np.save("m.npy", shares[None, None])
    np.savez_compressed("m.npz", shares.astype(bool))
    np.savetxt("m.txt", shares, header="A map")
    np.savetxt("m.csv", shares, "%d", ",")
    np.savetxt("column.txt", shares.ravel(), "%g")
    Path("wide.csv").write_text(Path("m.txt").read_text().replace(".", ",").replace(" ", ";"),
                                "utf-16")
    np.savetxt("as_long_as_raw.txt", shares, "%.1f")
    shares.astype(np.float32).tofile("m.bin")
    return [*images, "m.npy", "m.npz", "m.txt", "m.csv", "column.txt", "wide.csv",
            "as_long_as_raw.txt", "m.bin"]


@pytest.mark.parametrize("option, line", [
    ("--edges", f"{FLOW} matches.txt"), ("--confidence", f"{FILL} holes.npy")])
def test_any_map_serves_as_edges_or_confidence(run, option, line):
    shares = np.zeros(scene.EDGES.shape)
    shares[:, scene.BORDER - 1:scene.BORDER + 1] = 1
    results = [output_of(run, f"{line} {option} {name}") for name in write_everywhere(shares)]
    assert all(np.array_equal(result, results[0]) for result in results)
    assert not np.array_equal(output_of(run, line), results[0])


def test_any_map_serves_as_a_mask(run):
    mask = np.zeros(scene.EDGES.shape)
    mask[5:12, 9:21] = 1
    cv2.imwrite("m.jpg", mask * 255)
    np.save("labels.npy", mask.astype(int) * 1000)
    cv2.imwrite("alpha.png", np.dstack([mask * 0 + 255] * 3 + [mask * 255]))
    for name in [*write_everywhere(mask), "m.jpg", "labels.npy", "alpha.png"]:
        result = run(f"geoflow compare truth.flo truth.flo --mask {name}")
        assert "pixels 84\n" in result.stdout and result.stderr == "", name


def test_any_map_serves_as_samples(run):
    expected = output_of(run, f"{FILL} holes.npy")
    levels = np.nan_to_num(scene.HOLES).astype(np.uint16)
    Path("a.pgm").write_bytes(b"P5 80 48 4095\n" + levels.astype(">u2").tobytes())
    cv2.imwrite("a.tif", levels)
    cv2.imwrite("floats.tif", scene.HOLES)
    np.savez("a.npz", depth=scene.HOLES[None])
    np.savetxt("a.txt", scene.HOLES)
    np.savetxt("zeros.csv", levels, "%d", ",")
    scene.HOLES.tofile("a.bin")
    for name in ["a.pgm", "a.tif", "floats.tif", "a.npz", "a.txt", "zeros.csv --unknown 0",
                 "a.bin"]:
        assert np.array_equal(output_of(run, f"{FILL} {name}"), expected), name


def test_a_text_map_of_another_size_is_refused(refused):
    np.savetxt("e.txt", scene.EDGES.T)
    refused(f"{FLOW} matches.txt --edges e.txt -o out.npy", "48 x 80 but the image 80 x 48")
    Path("e.txt").write_text("0 0 0\n0 0\n")
    refused(f"{FLOW} matches.txt --edges e.txt -o out.npy", "line 2")
