"""The deepmatching binaries, as scripts call them."""

import io
from pathlib import Path

import cv2
import numpy as np
import pytest

from footage import PAN, error, pan, save, texture

CALL = "deepmatching 0.png 1.png"


@pytest.fixture(autouse=True)
def pair(scene_folder):
    save(pan(2, 192, 128), "%d.png")


def rows(result):
    return np.loadtxt(io.StringIO(result.stdout), ndmin=2)


def motions(table):
    return table[:, 2:4] - table[:, :2]


@pytest.mark.parametrize("options, spacing", [
    ("", 8), ("-downscale 0", 4), ("-iccv_settings", 16), ("-iccv_settings -downscale 1", 8),
    ("-resize 96 64", 16),
])
def test_rows(run, options, spacing):
    result = run(f"{CALL} {options}")
    table = rows(result)
    assert result.stderr == "" and table.shape[1] == 6
    assert len(table) > 0.8 * 192 * 128 / spacing**2
    assert (table[:, :2] % spacing == spacing / 2).all()
    assert (table[:, 2:4] >= 0).all() and (table[:, 2:4] <= (191, 127)).all()
    assert np.median(abs(motions(table) - PAN)) < 0.5
    assert 4 <= table[:, 4].min() and table[:, 4].max() <= 7
    assert np.bincount(table[:, 5].astype(int)).max() > 0.8 * len(table)


def test_options_that_change_no_match(run):
    plain = run(CALL).stdout
    for options in ["-nt 1", "-nt 3 -v", "-png_settings -improved_settings -jpg_settings",
                    "-hog.presm 0 -hog.ninth -1 -nlpow 1.4 -mem 1 -scoring_mode 1 -ngh_rad 0"]:
        assert run(f"{CALL} {options}").stdout == plain
    result = run("deepmatching-static -v 0.png 1.png -out a.txt")
    assert result.stdout == "" and "matches in" in result.stderr
    assert Path("a.txt").read_text() == plain


def test_a_script_with_both_binaries_replaced(run):
    run(f"bash -c '{CALL} -nt 0 | epicflow 0.png 1.png - /dev/stdin a.flo -sintel'")
    assert error("a.flo", PAN) < 0.1


def test_a_fragment_and_a_limit_on_motion(run):
    cv2.imwrite("part.png", cv2.imread("1.png")[40:104, 90:170])
    assert abs(np.median(motions(rows(run("deepmatching part.png 1.png"))), 0) - (90, 40)).max() < 1
    for line in run("deepmatching part.png 1.png -ngh_rad 20").stdout.splitlines():
        x1, y1, x2, y2 = map(float, line.split()[:4])
        assert np.hypot(x2 - x1, y2 - y1) <= 20.01


@pytest.mark.parametrize("options", ["-max_scale 2", "-rot_range -100 +100"])
def test_a_quarter_turn(run, options):
    cv2.imwrite("turned.png", np.rot90(cv2.imread("0.png")))
    table = rows(run(f"deepmatching 0.png turned.png {options}"))
    assert len(table) > 200
    assert np.median(abs(table[:, 2:4] - np.c_[table[:, 1], 191 - table[:, 0]])) < 1


def test_never_more_matches_than_epicflow_reads(run):
    cv2.imwrite("large.png", texture(1400, 1200)[..., 0])
    result = run("deepmatching large.png large.png -downscale 0 -fast")
    table = rows(result)
    assert 90_000 < len(table) < 100_000 and table[-1, 1] > 1190 and "thinned" in result.stderr


def test_help_and_misuse(run):
    usage = run("deepmatching --help").stdout
    assert "another algorithm" in usage and run("deepmatching -h").stdout == usage
    for line in ["deepmatching 0.png", f"{CALL} -what", f"{CALL} 2.png"]:
        result = run(line, status=1)
        assert result.stdout == "" and result.stderr.endswith(usage)


@pytest.mark.parametrize("line, cause", [
    ("deepmatching 0.png missing.png -out a.txt", "missing.png"),
    (f"{CALL} -out 1.png", "also an input"),
    (f"{CALL} -out missing/a.txt", "missing/a.txt"),
    (f"{CALL} -resize 10", "-resize lacks"),
    (f"{CALL} -resize 60000 60000", "-resize"),
    (f"{CALL} -downscale -1", "-downscale -1"),
    (f"{CALL} -nt nan", "-nt nan"),
])
def test_refusals(refused, line, cause):
    refused(line, cause)
