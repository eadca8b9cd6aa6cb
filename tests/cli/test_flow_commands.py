"""geoflow flow, view and compare, and what all commands share."""

import re
from pathlib import Path

import cv2
import numpy as np
import pytest

import sample_scene as scene

FLOW = "geoflow flow frame1.png frame2.png matches.txt"


def test_version_and_help(run):
    assert re.fullmatch(r"geoflow \d+\.\d+\.\d+\n", run("geoflow --version").stdout)
    overview = run("geoflow --help").stdout
    assert run("geoflow", status=1).stderr == overview
    for command in "flow video match warp fill view compare convert batch".split():
        assert f"\n  {command} " in overview
        assert f"\n  geoflow {command} " in run(f"geoflow {command} --help").stdout


@pytest.mark.parametrize("options, edges, flags", [
    ("", "-", ""),
    ("--edges edges.bin --preset kitti --threads 3", "edges.bin", "-kitti"),
    ("--iterations=0 --method paper --preset sintel", "-", "-sintel -paper -iter 0"),
])
def test_flow_gives_epicflows_bytes(run, options, edges, flags):
    result = run(f"{FLOW} {options} -o ours.flo")
    assert result.stdout + result.stderr == ""
    run(f"epicflow frame1.png frame2.png {edges} matches.txt theirs.flo {flags}")
    assert Path("ours.flo").read_bytes() == Path("theirs.flo").read_bytes()
    assert abs(cv2.readOpticalFlow("ours.flo") - scene.TRUTH).mean() < 0.25


def test_format_follows_the_extension(run):
    for name in ["a.flo", "a.npy", "a.png"]:
        run(f"{FLOW} --output {name}")
    flow = cv2.readOpticalFlow("a.flo")
    assert np.array_equal(np.load("a.npy"), flow)
    kitti = cv2.imread("a.png", cv2.IMREAD_UNCHANGED)
    assert abs((kitti[..., :0:-1] - 32768.0) / 64 - flow).max() <= 1 / 64


def test_smaller_sigmas_follow_the_matches_more_closely(run):
    def roughness(options):
        run(f"{FLOW} --method paper --iterations 0 -o a.npy {options}")
        return np.load("a.npy").std(axis=(0, 1)).sum()
    assert min(roughness("--sigma-r 2"), roughness("--sigma-s 2")) > 2 * roughness("")
    assert "--method paper" in run(f"{FLOW} -o a.npy --sigma-r 2").stderr


def test_preview_is_the_view_of_the_flow(run):
    run(f"{FLOW} -o a.flo --preview preview.png")
    run("geoflow view -o view.png -- a.flo")
    assert Path("preview.png").read_bytes() == Path("view.png").read_bytes()


def test_view_draws_rest_white_right_red_and_unknown_black(run):
    np.save("a.npy", np.float32([[[0, 0], [4, 0], [np.nan, 0]]]))
    run("geoflow view a.npy -o a.png --scale 4")
    assert cv2.imread("a.png").tolist() == [[[255, 255, 255], [0, 0, 255], [0, 0, 0]]]


def test_compare_counts_the_known_pixels_in_the_mask(run):
    np.save("flow.npy", np.float32([[[3, 4], [0, 1], [9, 9]]]))
    np.save("truth.npy", np.float32([[[0, 0], [0, 0], [np.nan, np.nan]]]))
    assert run("geoflow compare flow.npy truth.npy").stdout == (
        "endpoint_error 3.0000\noutlier_percent 50.0000\npixels 2\n")
    cv2.imwrite("mask.png", np.uint8([[0, 255, 255]]))
    assert "error 1.0000" in run("geoflow compare flow.npy truth.npy --mask mask.png").stdout
    assert "1 pixels are unknown" in run("geoflow compare truth.npy flow.npy").stderr


def test_compare_refuses_what_it_cannot_measure(refused):
    np.save("small.npy", scene.TRUTH[1:])
    np.save("unknown.npy", scene.TRUTH * np.nan)
    refused("geoflow compare truth.flo small.npy", "small.npy is 80 x 47")
    refused("geoflow compare truth.flo unknown.npy", "no known pixel")


@pytest.mark.parametrize("line, cause", [
    ("geoflow flaw", "no command 'flaw'"),
    (FLOW, "--output"),
    (f"{FLOW} -o", "-o needs a value"),
    (f"{FLOW} extra -o a.flo", "too many"),
    ("geoflow view -o a.png", "too few"),
    (f"{FLOW} -o a.flo --quick", "unknown option --quick"),
    (f"{FLOW} -o a.flo -sintel", "unknown option -sintel"),
    (f"{FLOW} -o a.flo --preset mars", "mars"),
    (f"{FLOW} -o a.flo --method best", "robust or paper"),
    (f"{FLOW} -o a.flo --method paper --sigma-r 0", "--sigma-r"),
    (f"{FLOW} -o a.flo --method paper --sigma-s nan", "--sigma-s"),
    (f"{FLOW} -o a.flo --threads 2x", "--threads"),
    (f"{FLOW} -o a.flo --preview missing/a.png", "missing/a.png"),
    (f"{FLOW} -o a.png --preview ./a.png", "another file"),
    (f"{FLOW} -o a.flo --preview a.png --edges missing.bin", "missing.bin"),
    (f"{FLOW} -o video/../frame2.png", "another file"),
    ("geoflow view truth.flo -o truth.flo", "another file"),
    ("geoflow view matches.txt -o a.png", "matches.txt"),
])
def test_refusals(refused, line, cause):
    refused(line, cause)
