"""The deepmatching binaries, as scripts call them."""

import re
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
    return np.array(result.stdout.split(), float).reshape(-1, 6)


def motions(table):
    return table[:, 2:4] - table[:, :2]


@pytest.mark.parametrize("options, spacing", [
    ("", 8), ("-downscale 0", 4), ("-iccv_settings", 16), ("-iccv_settings -downscale 1", 8),
    ("-resize 96 64", 16), ("-R 2", 16),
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


def test_a_script_goes_on_after_a_cut(run):
    cv2.imwrite("1.png", np.zeros((128, 192), np.uint8))
    result = run(f"bash -o pipefail -c '{CALL} | epicflow 0.png 1.png - /dev/stdin a.flo'")
    assert "no matches" in result.stderr and error("a.flo", (0, 0)) == 0


def test_a_fragment_and_a_limit_on_motion(run):
    cv2.imwrite("part.png", cv2.imread("1.png")[40:104, 90:170])
    assert abs(np.median(motions(rows(run("deepmatching part.png 1.png"))), 0) - (90, 40)).max() < 1
    assert (abs(motions(rows(run("deepmatching part.png 1.png -ngh_rad 20")))) <= 20).all()


@pytest.mark.parametrize("options", ["", "-resize 130 90"])
def test_coordinates_are_whole_numbers(run, options):
    cv2.imwrite("1.png", cv2.warpAffine(cv2.imread("0.png"), np.c_[np.eye(2), [2.4, -1.3]],
                                        (192, 128)))
    result = run(f"{CALL} {options}")
    assert re.fullmatch(r"(\d+ \d+ \d+ \d+ [\d.]+ \d+\n){100,}", result.stdout)
    assert np.median(motions(rows(result)), 0).tolist() == [2, -1]


@pytest.mark.parametrize("options, finds", [
    ("-ngh_rad 14", True), ("-ngh_rad 12", True), ("-ngh_rad 10", False),
    ("-ngh_rad 7 -resize 96 64", True), ("-ngh_rad 5 -resize 96 64", False),
])
def test_the_radius_is_that_of_a_square_of_resized_pixels(run, options, finds):
    canvas = texture(204, 140)
    save([canvas[12:, 12:], canvas[:-12, :-12]], "%d.png")
    found = (motions(rows(run(f"{CALL} {options}"))) == 12).all(axis=1).sum()
    assert found > 50 if finds else found == 0


@pytest.mark.parametrize("degrees, angles, finds", [
    (-90, "-100 -80", True), (-90, "260 280", True), (-90, "80 100", False),
    (-60, "-50 -40", True), (150, "120 130", True), (170, "170 -170", True), (15, "0 0", True),
])
def test_angles_run_anticlockwise_in_steps(run, degrees, angles, finds):
    image = texture(192, 192)
    turn = cv2.getRotationMatrix2D((95.5, 95.5), degrees, 1)
    save([image, cv2.warpAffine(image, turn, (192, 192))], "%d.png")
    table = rows(run(f"{CALL} -max_scale 1 -rot_range {angles}"))
    found = (abs(table[:, :2] @ turn[:, :2].T + turn[:, 2] - table[:, 2:4]) < 2).all(axis=1).sum()
    assert found > 200 if finds else found < 20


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
