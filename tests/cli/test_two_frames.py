"""Flow from frames alone, geoflow match, both directions and masks."""

from pathlib import Path

import cv2
import numpy as np
import pytest

import sample_scene as scene
from footage import PAN, error, pan, same, save, texture


@pytest.fixture(autouse=True)
def pair(scene_folder):
    save(pan(2), "%d.png")


def read(name):
    return cv2.imread(name, cv2.IMREAD_UNCHANGED)


def test_every_command_gives_the_same_flow(run):
    for name, option in [("usual", ""), ("fast", "--fast")]:
        assert run(f"geoflow flow 0.png 1.png -o {name}.flo {option}").stderr == ""
        assert error(f"{name}.flo", PAN) < 0.1
        run(f"geoflow flow 0.png 1.png - -o dash.flo {option}")
        run(f"epicflow 0.png 1.png - - epicflow.flo {option[1:]}")
        run("geoflow batch -", input=f"0.png 1.png - - batch.flo {option[1:]}")
        assert all(same(f"{name}.flo", f"{other}.flo") for other in ["dash", "epicflow", "batch"])
    assert not same("usual.flo", "fast.flo")
    assert "\nmatch " in run("epicflow 0.png 1.png - - a.flo -timings").stderr


def test_frame_2_may_be_a_dash_only_where_nothing_needs_it(run, refused):
    refused("epicflow frame1.png - - matches.txt a.flo", "refinement needs frame 2")
    refused("epicflow frame1.png - - - a.flo -iter 0", "matching needs frame 2")
    line = "geoflow flow frame1.png - matches.txt --iterations 0 -o b.flo"
    refused(f"{line} --backward c.flo", "need frame 2")
    run(line)
    run("epicflow frame1.png - - matches.txt a.flo -iter 0")
    assert same("a.flo", "b.flo") and error("a.flo", scene.MOTION) < 0.25


def test_both_commands_can_leave_holes(run):
    Path("few.txt").write_text("8 8 11 6\n16 8 19 6\n8 16 11 14\n")
    run("epicflow 0.png 1.png - few.txt a.flo -no-fill-holes")
    run("geoflow flow 0.png 1.png few.txt -o b.flo --no-fill-holes")
    assert same("a.flo", "b.flo") and error("a.flo", PAN) < 0.25


@pytest.mark.parametrize("size", [(1, 1), (40, 60)])
def test_blank_frames_give_zero_flow_no_matches_and_a_warning(run, size):
    cv2.imwrite("black.png", np.zeros(size, np.uint8))
    line = "geoflow flow black.png black.png -o a.npy --occlusions mask.png"
    assert "nothing to match" in run(line).stderr
    assert not np.load("a.npy").any() and not read("mask.png").any()
    line = "geoflow match black.png black.png -o a.npy --preview a.png"
    assert "nothing to match" in run(line).stderr
    assert np.load("a.npy").shape == (0, 5)


def test_match_writes_text_and_arrays_that_flow_reads(run):
    run("geoflow match 0.png 1.png -o m.npy --spacing 8 --preview m.png")
    matches = np.load("m.npy")
    assert len(matches) > 60 and (matches[:, :2] % 8 == 4).all()
    assert np.median(abs(matches[:, 2:4] - matches[:, :2] - PAN)) < 0.3
    assert 0 < matches[:, 4].min() and matches[:, 4].max() <= 1
    picture = read("m.png").astype(int)
    x, y = matches[len(matches) // 2, :2].astype(int)
    assert picture.shape == (64, 2 * 96, 3) and np.ptp(picture[y, x]) > 100
    for name, separator in [("m.txt", " "), ("m.csv", ",")]:
        run(f"geoflow match 0.png 1.png -o {name} --spacing 8")
        assert np.array_equal(np.loadtxt(name, np.float32, delimiter=separator), matches)
        assert run(f"geoflow flow 0.png 1.png {name} -o a.flo").stderr == ""
        assert error("a.flo", PAN) < 0.1


@pytest.mark.parametrize("given", [False, True])
def test_both_directions_and_their_masks(run, given):
    background, box = texture(160, 120), texture(48, 48, seed=1) // (1, 2, 2)
    for name, left in [("a.png", 40), ("b.png", 56)]:
        frame = background.copy()
        frame[36:84, left:left + 48] = box
        cv2.imwrite(name, frame)
    run("geoflow match a.png b.png -o m.txt")
    line = f"geoflow flow a.png b.png {'m.txt' if given else ''}"
    run(f"{line} -o alone.flo")
    run(f"{line} -o f.flo --backward b.npy --occlusions 1.png --backward-occlusions 2.png")
    assert same("f.flo", "alone.flo")
    assert abs(np.load("b.npy")[44:76, 64:96] - (-16, 0)).mean() < 0.5
    for name, left in [("1.png", 88), ("2.png", 40)]:
        mask = read(name)
        assert set(np.unique(mask)) == {0, 255}
        assert mask[36:84, left:left + 16].mean() > 128 and mask.mean() < 25
    run(f"{line} -o f.flo --occlusions visible.png --invert-masks")
    assert np.array_equal(read("visible.png"), ~read("1.png"))


@pytest.mark.parametrize("line, cause", [
    ("geoflow flow 0.png -o a.flo", "too few"),
    ("geoflow flow 0.png 1.png '' -o a.flo", "empty name"),
    ("geoflow flow 0.png frame1.png -o a.flo", "one size"),
    ("geoflow flow 0.png 1.png -o a.flo --backward a.flo", "another file"),
    ("geoflow flow 0.png 1.png -o a.flo --occlusions 1.png", "another file"),
    ("geoflow flow 0.png 1.png -o a.flo --backward-occlusions missing/a.png", "missing/a.png"),
    ("geoflow match 0.png 1.png -o a.txt --spacing 6", "multiple of 4"),
    ("geoflow match 0.png missing.png -o a.txt", "missing.png"),
])
def test_refusals(refused, line, cause):
    refused(line, cause)


def test_confidence_is_written_as_floats_or_as_an_image(run, refused):
    for name in ["c.npy", "c.pfm", "c.png"]:
        assert run(f"geoflow flow 0.png 1.png -o a.flo --confidence {name}").stderr == ""
    floats = np.load("c.npy")
    assert floats.dtype == np.float32 and floats.shape == (64, 96) and np.median(floats) > 0.9
    assert np.array_equal(read("c.pfm"), floats)
    assert np.abs(read("c.png") - 255 * floats).max() < 0.501
    run("geoflow video %d.png -o v{i}.flo --confidence v{i}.npy")
    assert same("v0.npy", "c.npy")
    refused("geoflow flow 0.png 1.png -o b.flo --confidence 0.png", "0.png")
    refused("geoflow flow 0.png 1.png -o b.flo --confidence d.npy --method paper", "no confidence")


def test_ignored_pixels_take_the_flow_of_their_surroundings(run, refused):
    frames, mask = [frame.copy() for frame in pan(2)], np.zeros((64, 96), np.uint8)
    for frame in frames:
        frame[16:48, 30:70] = texture(40, 32, seed=5)
    mask[16:48, 30:70] = 255
    save(frames, "logo/%d.png")
    cv2.imwrite("mask.png", mask)
    run("geoflow flow logo/0.png logo/1.png -o a.flo --ignore mask.png")
    assert np.abs(cv2.readOpticalFlow("a.flo")[mask > 0] - PAN).mean() < 0.2
    run("geoflow video logo -o v{i}.flo --ignore mask.png")
    assert same("v0.flo", "a.flo")
    cv2.imwrite("small.png", mask[1:])
    refused("geoflow flow 0.png 1.png -o b.flo --ignore small.png", "mask of the frames' size")
    refused("geoflow flow 0.png 1.png -o mask.png --ignore mask.png", "mask.png")
