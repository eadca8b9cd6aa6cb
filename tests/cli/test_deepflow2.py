"""The deepflow2 binaries, as scripts call them."""

import os
from pathlib import Path

import cv2
import numpy as np
import pytest

from footage import PAN, error, pan, same, save

CALL = "deepflow2 0.ppm 1.ppm"
PIPE = ("bash -o pipefail -c 'deepmatching-static 0.ppm 1.ppm -nt 0 | "
        "deepflow2-static 0.ppm 1.ppm out.png -match {}'")


@pytest.fixture(autouse=True)
def pair(scene_folder):
    save(pan(2, 192, 128), "%d.ppm")


@pytest.mark.parametrize("options", ["", "-sintel", "-a 1.0", "-b 0"])
def test_the_usual_pipe(run, options):
    assert run(PIPE.format(options)).stderr == ""
    assert error("out.png", PAN) < 0.1


def test_a_black_frame_still_gives_a_file(run):
    cv2.imwrite("1.ppm", np.zeros((128, 192, 3), np.uint8))
    run(PIPE.format(""))
    assert not cv2.readOpticalFlow("out.png").any()


@pytest.mark.parametrize("options, as_epicflow", [
    ("-match m.txt", "m.txt"), ("-matchf m.txt -b 300 -kitti", "m.txt -kitti"),
    ("-match m.txt -beta 0", "-"), ("-match /dev/null", "-"),
    ("-e .9 -eta 0.5 -minsize 25 -inner 3 -iter 0 -bk 0.5", "-"),
    ("-alpha 9 -middlebury -g 2 --delta .5 -s 0", "- -middlebury -g 2 -d .5 -s 0"),
    ("-a 3 -gamma 2 -d .5 -sigma 2 -threads 1 -fast", "- -a 3 -g 2 -d .5 -s 2 -fast"),
])
def test_options(run, options, as_epicflow):
    run("deepmatching 0.ppm 1.ppm -R 2 -out m.txt")
    matches, _, flags = as_epicflow.partition(" ")
    run(f"epicflow 0.ppm 1.ppm - {matches} wanted {flags}")
    run(f"{CALL} found {options}")
    assert same("found", "wanted")


def test_standard_input_is_read_only_for_match(run):
    Path("input").write_text("not a match\n1 2\n3")
    with open("input") as stream:
        run(f"{CALL} out", stdin=stream)
        assert os.lseek(stream.fileno(), 0, os.SEEK_CUR) == 0
        assert "/dev/stdin" in run(f"{CALL} out -match -", 1, stdin=stream).stderr


def test_help(run):
    assert run("deepflow2 -h").stdout == run("deepflow2 --help").stdout != ""


@pytest.mark.parametrize("line, cause", [
    (CALL, "not enough"), (f"{CALL} out more", "more"), (f"{CALL} out -what", "-what"),
    (f"{CALL} out -a", "-a lacks"), (f"{CALL} out -s -1", "-s -1"), (f"{CALL} out -e x", "-e x"),
    (f"{CALL} out -match missing", "missing"), (f"{CALL} 1.ppm", "also an input"),
    ("deepflow2 0.ppm frame2.png out", "one size"), ("deepflow2 0.ppm '' out", "empty name"),
])
def test_refusals(refused, line, cause):
    refused(line, cause)
