"""geoflow warp."""

import struct
import zlib
from pathlib import Path

import cv2
import numpy as np
import pytest

from footage import texture


def read(name):
    return cv2.imread(name, cv2.IMREAD_UNCHANGED)


def moved(image):
    """What truth.flo makes of an image of its size."""
    expected = np.zeros_like(image)
    expected[:-1, :-2] = image[1:, 2:]
    return expected


def palette_png(indices, bits, colours, transparency):
    packed = indices if bits == 8 else indices[:, ::2] << 4 | indices[:, 1::2]
    chunks = {b"IHDR": struct.pack(">IIBBBBB", *indices.shape[::-1], bits, 3, 0, 0, 0),
              b"PLTE": colours, b"tRNS": transparency,
              b"IDAT": zlib.compress(b"".join(b"\0" + row.tobytes() for row in packed))}
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data in [*chunks.items(), (b"IEND", b"")])


@pytest.mark.parametrize("name, dtype, channels", [
    ("a.png", np.uint8, 1), ("a.png", np.uint16, 4), ("a.npy", np.float32, 3),
    ("a.npy", np.int32, 6),
])
def test_warp_keeps_the_depth_and_the_channels(run, name, dtype, channels):
    image = np.random.default_rng(0).uniform(1, 250, (48, 80, channels)).astype(dtype).squeeze()
    store, load = (np.save, np.load) if name == "a.npy" else (cv2.imwrite, read)
    store(name, image)
    assert run(f"geoflow warp {name} truth.flo -o warped-{name}").stderr == ""
    warped = load(f"warped-{name}")
    assert warped.dtype == dtype and np.array_equal(warped, moved(image))


def test_warp_mixes_neighbours_unless_told_not_to_and_takes_a_mask(run):
    cv2.imwrite("row.png", np.uint8([[10, 50, 90, 130]]))
    cv2.imwrite("mask.png", np.uint8([[0, 255, 0, 0]]))
    np.save("flow.npy", np.float32([[[0.75, 0], [0.25, 0], [np.nan, 0], [0.25, 0]]]))
    for options, expected in [("", [40, 60, 0, 130]), ("--nearest", [50, 50, 0, 130]),
                              ("--mask mask.png", [40, 0, 0, 130]),
                              ("--mask mask.png --invert-masks", [0, 60, 0, 0])]:
        run(f"geoflow warp row.png flow.npy -o a.png {options}")
        assert read("a.png").tolist() == [expected]


@pytest.mark.parametrize("bits", [4, 8])
def test_labels_keep_their_indices_and_their_palette(run, bits):
    indices = np.random.default_rng(1).integers(0, 5, (48, 80), np.uint8)
    colours = bytes([9, 8, 7, 200, 0, 0, 200, 0, 0, 0, 50, 250, 1, 2, 3])  # Two are alike.
    Path("labels.png").write_bytes(palette_png(indices, bits, colours, b"\0\x80"))
    Path("wanted.png").write_bytes(palette_png(moved(indices), 8, colours, b"\0\x80"))
    assert run("geoflow warp labels.png truth.flo -o a.png --nearest").stderr == ""
    assert np.array_equal(read("a.png"), read("wanted.png"))
    np.save("still.npy", np.zeros((48, 80, 2)))
    run("geoflow warp a.png still.npy -o a.npy --nearest")
    assert np.array_equal(np.load("a.npy"), moved(indices))
    run("geoflow warp labels.png truth.flo -o a.tif --nearest")
    run("geoflow warp labels.png truth.flo -o colours.png")
    run("geoflow warp a.tif still.npy -o again.png")
    for name in ["colours.png", "again.png"]:
        assert np.array_equal(read(name), moved(read("labels.png")))


@pytest.mark.parametrize("dtype", ["<i8", ">u8", "u4", "?"])
def test_labels_in_an_array_keep_their_type_and_every_bit(run, dtype):
    labels = np.random.default_rng(2).integers(2**62, 2**63, (48, 80, 3)).astype(dtype)
    np.savez("labels.npz", labels)
    run("geoflow warp labels.npz truth.flo -o a.npy --nearest")
    assert np.load("a.npy").dtype == labels.dtype.newbyteorder("=")
    assert np.array_equal(np.load("a.npy"), moved(labels))


def test_labels_in_a_pgm_are_not_scaled(run):
    labels = np.random.default_rng(1).integers(0, 21, (48, 80), np.uint8)
    Path("labels.pgm").write_bytes(b"P5 80 48 20\n" + labels.tobytes())
    run("geoflow warp labels.pgm truth.flo -o a.png --nearest")
    assert np.array_equal(read("a.png"), moved(labels))


def test_the_result_has_the_size_of_the_flow(run):
    large = texture(100, 70)
    cv2.imwrite("large.png", large)
    assert run("geoflow warp large.png truth.flo -o a.png").stderr == ""
    assert np.array_equal(read("a.png"), large[1:49, 2:82])
    cv2.imwrite("small.png", large[:20, :30])
    run("geoflow warp small.png truth.flo -o a.png --border replicate")
    assert np.array_equal(read("a.png"), np.pad(large[1:20, 2:30], [(0, 29), (0, 52), (0, 0)],
                                                "edge"))


def test_features_with_their_channels_first_and_flow_as_the_image(run):
    features = np.random.default_rng(3).random((16, 48, 80))
    np.save("features.npy", features)
    run("geoflow warp features.npy truth.flo -o a.npy")
    assert np.array_equal(np.load("a.npy"), moved(features.transpose(1, 2, 0)))
    run("geoflow warp truth.flo truth.flo -o a.flo")
    assert np.array_equal(cv2.readOpticalFlow("a.flo"), moved(cv2.readOpticalFlow("truth.flo")))


def test_cubic_sampling_is_closer_to_a_wave(run):
    x = np.arange(80) + np.zeros((48, 1))
    np.save("wave.npy", np.sin(x / 2))
    np.save("half.npy", np.full((48, 80, 2), (0.5, 0)))
    errors = []
    for option in ["", "--cubic"]:
        run(f"geoflow warp wave.npy half.npy -o a.npy {option}")
        errors.append(abs(np.load("a.npy") - np.sin(x / 2 + 0.25))[:, 2:-3].max())
    assert errors[1] < errors[0] / 10


@pytest.mark.parametrize("option", ["", "--cubic"])
def test_holes_are_not_blended_into_their_neighbours(run, option):
    known = np.random.default_rng(4).random((48, 80)) < 0.7
    np.save("slight.npy", np.full((48, 80, 2), (0.3, -0.4)))
    for name, mark, more in [("a.npy", np.nan, ""), ("a.tif", np.finfo("f").min, ""),
                             ("a.png", 0, "--unknown 0")]:
        depth = np.where(known, 500, mark).astype("H" if more else "f")
        (np.save if name == "a.npy" else cv2.imwrite)(name, depth)
        run(f"geoflow warp {name} slight.npy -o b.npy {option} {more}")
        assert np.array_equal(np.load("b.npy"), depth, equal_nan=True)


@pytest.mark.parametrize("options, cause", [
    ("--mask small.png", "small.png"), ("--border wrap", "zero or replicate"),
    ("--nearest --cubic", "exclude"),
])
def test_refusals(refused, options, cause):
    cv2.imwrite("small.png", texture(9, 9))
    refused(f"geoflow warp frame2.png truth.flo -o a.png {options}", cause)
