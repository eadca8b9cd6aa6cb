"""geoflow video: stacks, the choice of frames, flow as images, and memory."""

import os
import shlex
import subprocess
from pathlib import Path

import cv2
import numpy as np
import pytest

from clips import H264, OUT, contents, encode, in_a_row, pairs, worst_error
from footage import PAN, error, pan, same, save

pytestmark = pytest.mark.usefixtures("scene_folder")
COLOUR = np.array(pan(5))[..., ::-1]
GREY = COLOUR[..., 0]
DEEP = GREY.astype(np.uint16) * 9


def assert_flow_of(run, name, frames, options=""):
    """`frames` are grey or RGB."""
    os.mkdir("frames")
    for n, frame in enumerate(frames):
        np.save(f"frames/{n}.npy", frame)
    run("geoflow video frames -o 'expected/{i}_{j}.flo'")
    assert run(f"geoflow video {name} {OUT} -q {options}").stderr == ""
    assert pairs() == in_a_row(4) and contents("out") == contents("expected")


@pytest.mark.parametrize("name, stored, frames", [
    ("a.npy", GREY, GREY), ("a.npy", COLOUR, COLOUR), ("a.npz", COLOUR, COLOUR),
    ("a.npy", COLOUR.transpose(0, 3, 1, 2).copy(), COLOUR), ("a.npy", GREY[..., None], GREY),
    ("a.npy", np.asfortranarray(GREY), GREY), ("a.npy", DEEP.astype(">u2"), DEEP),
    ("a.npy", GREY.astype(np.int64), GREY), ("a.npy", (GREY / 255).astype(np.float16), GREY)])
def test_an_array_of_frames_is_a_video(run, name, stored, frames):
    (np.savez_compressed if name.endswith("z") else np.save)(name, stored)
    assert_flow_of(run, name, frames)


@pytest.mark.parametrize("frames, options", [
    (GREY, {}), (DEEP, dict(byteorder=">", compression="zlib")),
    (GREY.astype(np.float32) - 40, dict(bigtiff=True, tile=(48, 64))),
    (GREY.astype(np.uint32) << 24, dict(rowsperstrip=7)), (COLOUR, dict(photometric="rgb")),
    (COLOUR.astype(np.uint16) * 9, dict(photometric="rgb", planarconfig="separate")),
    (GREY.astype(np.uint16) * 257, dict(photometric="miniswhite"))])
def test_a_tiff_of_many_pages_is_a_video(run, frames, options):
    tifffile = pytest.importorskip("tifffile")
    stored = frames.transpose(0, 3, 1, 2) if "planarconfig" in options else frames
    tifffile.imwrite("a.tif", ~stored if "miniswhite" in options.values() else stored, **options)
    assert_flow_of(run, "a.tif", frames)


def test_a_tiff_with_a_palette_thumbnails_and_an_orientation(run):
    tifffile = pytest.importorskip("tifffile")
    palette = np.arange(256, dtype=np.uint16) // np.array([[1], [2], [3]], np.uint16)
    with tifffile.TiffWriter("a.tif") as file:
        for frame in GREY:
            file.write(frame, colormap=palette * 257, extratags=[(274, "H", 1, 3)])
            file.write(frame[::4, ::4], subfiletype=1)
    assert run(f"geoflow video a.tif {OUT}").stderr.count("--upright") == 1
    assert_flow_of(run, "a.tif", palette.T.astype(np.uint8)[GREY[:, ::-1, ::-1]], "--upright")


@pytest.mark.parametrize("name", ["a.npy", "a.tif"])
def test_a_stack_that_is_cut_short_gives_its_first_pairs(run, name):
    np.save("a.npy", GREY)
    cv2.imwritemulti("a.tif", list(GREY))
    os.truncate(name, os.path.getsize(name) * 7 // 10)
    assert "ends with frame 2" in run(f"geoflow video {name} {OUT}", status=1).stderr
    assert pairs() == in_a_row(2)


@pytest.mark.parametrize("array, cause", [
    (COLOUR[0], "(64, 96, 3)"), (GREY[0], "(64, 96)"), (GREY[:1], "too few"),
    (GREY[:0], "no frame"), (GREY.astype(complex), "dtype")])
def test_other_arrays_are_refused(refused, array, cause):
    np.save("a.npy", array)
    refused(f"geoflow video a.npy {OUT}", cause)


@pytest.mark.parametrize("source, options, expected", [
    ("a.mkv", "--from 2 --to 5", in_a_row(3, 2)),
    ("a.mkv", "--from 0.2s --to 0.28s", in_a_row(2, 5)),
    ("a.ts", "--from 0.05s --to 0:00.17", in_a_row(2, 2)),
    ("a.h264", "--from 0.1s --to 0.12s", in_a_row(1, 5)),
    ("a.mkv", "--from 6 --to 100", in_a_row(2, 6)),
    ("a.mkv", "--every 3", [(0, 3), (3, 6)]),
    ("a.mkv", "--from 1 --every 2 --step 2", [(1, 5), (3, 7)]),
    ("a.mkv", "--every 2 --shard 1/2", [(2, 4), (6, 8)]),
    ("a.mkv", "--reference 2 --to 4", [(2, 0), (2, 1), (2, 3), (2, 4)]),
    ("a.mkv", "--reference 0.2s --from 2 --to 3", [(5, 2), (5, 3)]),
    ("-", "--reference 3 --from 1 --to 5 --every 2", [(3, 1), (3, 5)]),
    ("-", "--reference 1 --to 4 --shard 1/2", [(1, 2), (1, 4)]),
    ("in", "--from 6", in_a_row(2, 6)),
    ("in/%d.png", "--from 12 --to 17 --every 2", [(12, 14), (14, 16)]),
    ("in/%d.png", "--reference 14 --from 15 --every 3", [(14, 15), (14, 18)]),
])
def test_the_choice_of_frames(run, source, options, expected):
    encode(9, f"{H264} a.mkv {H264} a.ts {H264} -vf settb=1/50,setpts=N -r 50 a.h264")
    save(pan(9), "in/%d.png", first=10)
    with open("a.mkv") as file:
        assert run(f"geoflow video {source} {OUT} -q {options}", stdin=file).stderr == ""
    assert pairs() == expected and worst_error() < 0.3


@pytest.mark.parametrize("gain", [1, 5])
def test_pairs_with_a_reference_have_the_bytes_of_geoflow_flow(run, gain):
    save([frame if gain == 1 else frame * np.array([gain + n], np.uint16)
          for n, frame in enumerate(pan(6))], "in/%d.png")
    run("geoflow video in -o 'out/{j}.flo' --backward 'back/{j}.flo' --reference 2 -j 3")
    for j in [0, 1, 3, 4, 5]:
        run(f"geoflow flow in/2.png in/{j}.png -o f.flo --backward b.flo")
        assert same("f.flo", f"out/{j}.flo") and same("b.flo", f"back/{j}.flo")


def test_a_single_pair_may_be_named_by_its_reference(run):
    for _ in range(2):
        run("geoflow video video --from 1 --reference 1 -o {i}.flo")
    assert len(Path(".geoflow.resume").read_text().splitlines()) < 10


def test_frames_that_are_not_used_may_be_missing_or_damaged(run):
    save(pan(7), "in/%d.png")
    os.remove("in/1.png")
    os.truncate("in/3.png", 50)
    assert run(f"geoflow video in/%d.png {OUT} --every 2 -q").stderr == ""
    errors = run(f"geoflow video in/%d.png {OUT} --reference 6", status=1).stderr
    assert "frame 1 is missing" in errors and "4 done, 0 skipped, 2 failed" in errors


@pytest.mark.parametrize("bound", [2.5, 20])
def test_flow_images_map_the_bound_to_8_bits(run, bound):
    save(pan(3), "in/%d.png")
    run(f"geoflow video in {OUT} --flow-x x_%05d.png --flow-y 'y%%/{{j}}.png' --bound {bound}")
    for i in range(2):
        flow = cv2.readOpticalFlow(f"out/{i}_{i + 1}.flo").astype(float).clip(-bound, bound)
        parts = [cv2.imread(name, -1) for name in [f"x_{i:05}.png", f"y%/{i + 1}.png"]]
        assert np.array_equal(np.dstack(parts), np.rint(255 * (flow + bound) / (2 * bound)))


def test_flow_images_need_no_other_output(run):
    save(pan(3), "in/%d.png")
    run("geoflow video in --flow-x a/x%d.jpg --flow-y a/y%d.JPEG --preview a/{i}.png --scale 5")
    assert len(contents("a")) == 6 and Path("a/y0.JPEG").read_bytes().startswith(b"\xff\xd8")
    flow = np.dstack([cv2.imread(name, -1) for name in ["a/x1.jpg", "a/y1.JPEG"]]) * (40 / 255) - 20
    cv2.writeOpticalFlow("a.flo", flow.astype(np.float32))
    assert error("a.flo", PAN) < 0.2
    run("geoflow view a.flo -o view.png --scale 5")
    assert cv2.absdiff(cv2.imread("view.png"), cv2.imread("a/1.png")).max() <= 1


@pytest.mark.parametrize("line, cause", [
    (f"clip.mp4 {OUT} --from 1.5", "a time such as"), (f"clip.mp4 {OUT} --to -1", "a time such as"),
    (f"clip.mp4 {OUT} --to nans", "a time such as"), (f"video {OUT} --to 1s", "no time stamps"),
    (f"clip.mp4 {OUT} --from 2 --to 1", "range"), (f"clip.mp4 {OUT} --from 9s", "range"),
    (f"clip.mp4 {OUT} --from 2", "too few"), (f"clip.mp4 {OUT} --every 0", "--every"),
    (f"clip.mp4 {OUT} --reference 3", "no such frame"), (f"video {OUT} --reference 3", "no such"),
    (f"clip.mp4 {OUT} --reference 0 --step 2", "--step"),
    ("clip.mp4 -o {i}.flo --reference 0", "{j}"), ("clip.mp4", "--output"),
    ("clip.mp4 --flow-x x%d.png", "--flow-y"),
    ("clip.mp4 --flow-x x.png --flow-y y.png", "one name"),
    ("clip.mp4 --flow-x %d.png --flow-y {i}.png", "two outputs"),
    ("clip.mp4 --flow-x x%d.png --flow-y y%d.png --bound 0", "--bound"),
])
def test_refusals(refused, line, cause):
    refused(f"geoflow video {line}", cause)


def peak_kilobytes(line):
    """Of the command and its helper, as their kernel last told before they ended."""
    peaks = {}
    with subprocess.Popen(shlex.split(line)) as process:
        while True:
            try:
                helpers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
                for pid in [str(process.pid), *helpers.split()]:
                    status = Path(f"/proc/{pid}/status").read_text()
                    peaks[pid] = int(status.split("VmHWM:")[1].split()[0])
            except (OSError, IndexError):
                pass  # It has just ended.
            try:
                assert process.wait(0.002) == 0
                return sum(peaks.values())
            except subprocess.TimeoutExpired:
                continue


@pytest.mark.parametrize("name, options", [
    ("a.mkv", "--reference 99"), ("a.tif", ""), ("a.npy", "")])
def test_memory_is_flat_over_1000_frames(name, options):
    if b"libasan" in subprocess.check_output("ldd $(command -v geoflow) || true", shell=True):
        pytest.skip("AddressSanitizer keeps freed memory")
    frames = np.array(pan(2) * 500)  # 18 MB.
    peaks = []
    for count in [100, 1000]:
        if name == "a.mkv":
            encode(frames[:count], "-c:v ffv1 a.mkv")
        elif name == "a.tif":
            cv2.imwritemulti(name, list(frames[:count]))
        else:
            np.save(name, frames[:count])
        peaks.append(peak_kilobytes(f"geoflow video {name} {OUT} -q -j 1 --fast --method paper "
                                    f"--iterations 0 --threads 1 {options}"))
    assert len(pairs()) == 999 and peaks[1] < peaks[0] + 5000
