"""Frames in every format and depth, Exif orientation, and the formats of the outputs."""

import os
import shutil
import struct
from pathlib import Path

import cv2
import numpy as np
import pytest

import sample_scene as scene

os.environ["OPENCV_IO_ENABLE_OPENEXR"] = "1"
FRAMES = {"a": scene.FRAME1[..., ::-1], "b": scene.FRAME2[..., ::-1]}


def flow_of(run, frames, options=""):
    result = run(f"geoflow flow {frames} matches.txt -o out.npy {options}")
    assert result.stderr == ""
    return np.load("out.npy")


def tiff(image, orientation=1, size=None):
    """An uncompressed, big-endian grey TIFF."""
    height, width = size or image.shape
    tags = [(256, 4, width), (257, 4, height), (258, 3, 8), (259, 3, 1), (262, 3, 1),
            (273, 4, 122), (274, 3, orientation), (278, 4, height), (279, 4, image.size)]
    entries = b"".join(struct.pack(">HHII", tag, kind, 1, value << 16 if kind == 3 else value)
                       for tag, kind, value in tags)
    return b"MM\0*" + struct.pack(">IH", 8, len(tags)) + entries + bytes(4) + image.tobytes()


def with_orientation(extension, image, orientation):
    if extension == ".tif":
        return tiff(image, orientation)
    plain = cv2.imencode(extension, image)[1].tobytes()
    exif = b"II*\0" + struct.pack("<IHHHIHHI", 8, 1, 274, 3, 1, orientation, 0, 0)
    if extension == ".jpg":
        return plain[:2] + b"\xff\xe1" + struct.pack(">H", len(exif) + 8) + b"Exif\0\0" + exif + \
            plain[2:]
    sides = b"".join((side - 1).to_bytes(3, "little") for side in image.shape[::-1])
    body = b"WEBPVP8X" + struct.pack("<II", 10, 8) + sides + plain[12:] + b"EXIF" + \
        struct.pack("<I", len(exif)) + exif
    return b"RIFF" + struct.pack("<I", len(body)) + body


@pytest.mark.parametrize("extension, convert", [
    (".tif", lambda image: image),
    (".tif", lambda image: image.astype(np.uint16) * 257),
    (".bmp", lambda image: image),
    (".webp", lambda image: image),
    (".jp2", lambda image: image),
    (".exr", lambda image: image / np.float32(255)),
    (".pfm", lambda image: image / np.float32(255)),
    (".npy", lambda image: image[..., ::-1]),
])
def test_every_lossless_format_gives_the_flow_of_the_png(run, extension, convert):
    if extension == ".npy":
        np.save("a.npy", convert(FRAMES["a"]))
    else:
        lossless = [cv2.IMWRITE_JPEG2000_COMPRESSION_X1000, 1000] if extension == ".jp2" else []
        cv2.imwrite("a" + extension, convert(FRAMES["a"]), lossless)
    Path("a" + extension).rename("a")
    assert np.array_equal(flow_of(run, "a frame2.png"), flow_of(run, "frame1.png frame2.png"))


@pytest.mark.parametrize("extension, convert", [
    (".png", lambda grey: (grey * 2 + 7500).astype(np.uint16)),
    (".pgm", lambda grey: (grey * 4).astype(np.uint16)),
    (".tif", lambda grey: (grey * 16).astype(np.uint16)),
    (".tif", lambda grey: grey / 100 + 290),
])
def test_deep_frames_keep_their_signal(run, extension, convert):
    for name, image in FRAMES.items():
        cv2.imwrite(name + extension, convert(image[..., 1].astype(np.float32)))
    np.savetxt("matches.txt", np.c_[scene.MATCHES[:, :2], scene.MATCHES[:, :2] + (2.6, 0.5)])
    assert abs(flow_of(run, f"a{extension} b{extension}") - scene.TRUTH).mean() < 0.15


def test_limits_and_damage_in_opencvs_formats(refused):
    grey = FRAMES["a"][..., 1]
    bmp = cv2.imencode(".bmp", grey)[1].tobytes()
    for content, cause in [(tiff(grey, size=(12000, 12000)), "limit of 134217728 pixels;"),
                           (tiff(grey, size=(2, 70000)), "limit of 65536 pixels a side;"),
                           (b"P5 70000 2 255\n", "limit of 65536 pixels a side;"),
                           (bmp[:18] + struct.pack("<ii", 12000, 12000) + bmp[26:], "728 pixels;"),
                           (bmp[:18] + struct.pack("<ii", 70000, 2) + bmp[26:], "of 65536 pixels"),
                           (bmp[:2000], "truncated"), (tiff(grey)[:2000], "truncated")]:
        Path("bad").write_bytes(content)
        refused("epicflow bad frame2.png - matches.txt out", cause)


def test_the_helper_is_needed_only_for_its_formats(run, refused, monkeypatch, scene_folder):
    cv2.imwrite("a.tif", FRAMES["a"])
    commands = Path(shutil.which("epicflow")).parent
    shutil.copy(commands / "epicflow", "alone")
    call = "a.tif frame2.png - matches.txt out"
    run(f"./alone {call}")  # On PATH.
    run(f"{commands}/epicflow {call}", env={"PATH": ""})  # Beside the program.
    monkeypatch.setenv("GEOFLOW_HELPERS", str(scene_folder))
    refused(f"epicflow {call}", "a.tif: TIFF: this format needs the program geoflow-codecs")
    run("epicflow frame1.png frame2.png - matches.txt out")
    assert "geoflow-codecs" in run("geoflow view truth.flo -o a.bmp").stderr
    shutil.copy("/bin/false", "geoflow-codecs")
    refused(f"epicflow {call}", "does not start")


@pytest.mark.parametrize("extension", [".jpg", ".tif", ".webp"])
def test_exif_orientation_is_named_or_applied(run, refused, extension):
    for name, image in FRAMES.items():
        for orientation, turns in [(3, 2), (6, 1)]:
            stored = np.ascontiguousarray(np.rot90(image[..., 1], turns))
            Path(f"{name}{orientation}").write_bytes(
                with_orientation(extension, stored, orientation))
    warning = run("epicflow a3 b3 - matches.txt out").stderr.splitlines()[0]
    assert "a3: its Exif orientation 3 (turn by 180 degrees)" in warning and "--upright" in warning
    refused("epicflow a6 b6 - matches.txt out", "Exif orientation 6")
    refused("geoflow fill a6 holes.npy -o dense.npy", "Exif orientation 6")
    flow = flow_of(run, "a3 b6", "--upright")
    assert abs(flow - scene.TRUTH).mean() < 0.25
    run("epicflow a3 b6 - matches.txt out.flo -upright")
    assert np.array_equal(cv2.readOpticalFlow("out.flo"), flow)
    assert run("geoflow fill a6 holes.npy -o dense.npy --upright").stderr == ""


def test_a_picture_has_the_format_that_its_name_asks_for(run):
    run("geoflow view truth.flo -o a.png")
    for name, start in [("a.JPG", b"\xff\xd8"), ("a.tiff", b"II*"), ("a.bmp", b"BM"),
                        ("a.webp", b"RIFF"), ("a.ppm", b"P6"), ("a.frame7", b"\x89PNG")]:
        assert run(f"geoflow view truth.flo -o {name}").stderr == ""
        assert Path(name).read_bytes().startswith(start)
        assert abs(cv2.imread(name).astype(int) - cv2.imread("a.png")).max() <= 2
    assert "holds a PNG" in run("geoflow view truth.flo -o a.gif").stderr
    assert Path("a.gif").read_bytes() == Path("a.png").read_bytes()
