"""geoflow video."""

import os
import shlex
import signal
import subprocess
import time
from pathlib import Path

import cv2
import numpy as np
import pytest

from clips import OUT, contents, pairs
from footage import PAN, error, load_video, pan, same, save, save_video

VIDEO = f"geoflow video in/f_%03d.png {OUT}"


@pytest.fixture(autouse=True)
def frames(scene_folder):
    images = pan(6)
    save(images, "in/f_%03d.png", first=8)
    return images


@pytest.mark.parametrize("options, jobs, deep", [
    ("", 3, False), ("--fast --invert-masks", 1, False), ("--iterations 1", 2, True),
])
def test_each_pair_has_the_bytes_of_geoflow_flow(run, frames, options, jobs, deep):
    if deep:  # Each pair then has a range of its own.
        save([frame.astype(np.uint16) * (4 + n) for n, frame in enumerate(frames)],
             "in/f_%03d.png", first=8)
    outputs = "-o {0}f{1}.flo --backward {0}b{1}.npy --occlusions {0}o{1}.png " \
              "--backward-occlusions {0}p{1}.png " + options
    result = run(f"geoflow video in/f_%03d.png -j {jobs} " + outputs.format("a/b/", "{i:04}"))
    assert "5 done, 0 skipped, 0 failed" in result.stderr
    for i in range(8, 13):
        run(f"geoflow flow in/f_{i:03}.png in/f_{i + 1:03}.png " + outputs.format("", f"{i:04}"))
        assert error(f"f{i:04}.flo", PAN) < 0.2
    written = list(Path("a/b").glob("[!.]*"))
    assert len(written) == 20 and all(same(path, path.name) for path in written)


def test_a_folder_is_in_natural_order_and_counted_from_0(run, frames):
    save(frames, "loose/shot %d.png", first=8)
    Path("loose/notes.txt").write_text("no frame")
    Path("loose/._shot 1.png").write_text("no frame")
    assert run(f"geoflow video loose {OUT} --step 2 --quiet").stderr == ""
    assert pairs() == [(0, 2), (1, 3), (2, 4), (3, 5)]
    assert all(error(path, np.multiply(PAN, 2)) < 0.1 for path in Path("out").glob("*.flo"))


def test_a_pattern_may_have_a_stride_and_name_folders(run, frames):
    for n in range(3):
        save([frames[n]], "100%%/%d/left.png", first=5 * n)
    run(f"geoflow video 100%%/%d/left.png {OUT}")
    assert pairs() == [(0, 5), (5, 10)]


def test_a_video_file_gives_the_flow_of_its_frames(run, frames):
    save_video(frames, "a b.mp4", "mp4v")
    save(load_video("a b.mp4"), "decoded/%d.png")
    assert run(f"geoflow video 'a b.mp4' {OUT} -q").stderr == ""
    run("geoflow video decoded -o 'other/{i}_{j}.flo'")
    assert pairs() == [(n, n + 1) for n in range(5)]
    assert contents("out") == contents("other")


def test_shards_share_the_pairs_and_resume_does_what_is_left(run):
    run(f"{VIDEO} --shard 1/3")
    assert pairs() == [(9, 10), (12, 13)]
    assert "0 done" in run(f"{VIDEO} --shard 7/8").stderr
    os.truncate("out/9_10.flo", 100)
    assert "4 done, 1 skipped" in run(f"{VIDEO} --resume").stderr
    assert "5 done" in run(f"{VIDEO} --resume --occlusions 'out/{{i}}.png'").stderr
    assert "5 skipped" in run(f"{VIDEO} --resume --occlusions 'out/{{i}}.png'").stderr


def test_previews_have_one_scale(run, frames):
    save([frames[n][:63, :95] for n in (0, 1, 4)], "uneven/%d.png")
    line = f"geoflow video uneven {OUT} --resume"
    run(f"{line} --preview 'seen/{{i}}.png'")
    slow, quick = (255 - np.median(cv2.imread(f"seen/{n}.png").min(axis=2)) for n in (0, 1))
    assert quick > 200 and slow == pytest.approx(quick / 3, abs=10)
    for name in ["seen/a.mp4", "seen/a.avi"]:
        run(f"{line} --preview {name}")
        shown = load_video(name)
        assert len(shown) == 2
        assert np.median(cv2.absdiff(shown[0][:63, :95], cv2.imread("seen/0.png"))) < 6
    assert len(os.listdir("seen")) == 4
    run(f"{line} --preview 'seen/{{i}}.png' --scale 20 --shard 0/2")
    run("geoflow view out/0_1.flo -o view.png --scale 20")
    assert same("view.png", "seen/0.png")


def test_a_scene_cut_is_a_warning_and_hides_everything(run):
    save(pan(3, 192, 128) + pan(2, 192, 128, seed=5), "cut/%d.png")
    errors = run(f"geoflow video cut {OUT} --occlusions 'out/{{i}}.png'").stderr
    assert errors.count("scene cut") == 1 and "from frame 2 to frame 3" in errors
    assert not cv2.readOpticalFlow("out/2_3.flo").any() and cv2.imread("out/2.png").all()


@pytest.mark.parametrize("harm, cause, reports", [
    (os.remove, "frame 10 is missing", 1),
    (lambda name: os.truncate(name, 200), "f_010.png", 1),
    (lambda name: cv2.imwrite(name, pan(1, 50, 50)[0]), "one size", 2),
])
def test_a_bad_frame_costs_only_its_two_pairs(run, harm, cause, reports):
    harm("in/f_010.png")
    errors = run(f"{VIDEO} --preview a.avi", status=1).stderr
    assert errors.count(cause) == reports and "3 done, 0 skipped, 2 failed" in errors
    assert pairs() == [(8, 9), (11, 12), (12, 13)] and len(load_video("a.avi")) >= 3


def test_a_damaged_frame_of_a_video_file_keeps_the_others_numbers(run, frames):
    save_video(frames, "a.avi", "MJPG")
    whole = Path("a.avi").read_bytes()
    start = [at for at in range(len(whole)) if whole.startswith(b"\xff\xd8\xff", at)][2]
    end = whole.index(b"\xff\xd9", start)
    Path("a.avi").write_bytes(whole[:start] + bytes(end - start) + whole[end:])
    assert "frame 2 is damaged" in run(f"geoflow video a.avi {OUT}", status=1).stderr
    assert pairs() == [(0, 1), (3, 4), (4, 5)]
    Path("a.avi").write_bytes(whole[:end - 500])
    assert "cut short" in run(f"geoflow video a.avi {OUT}", status=1).stderr


def test_an_interrupt_leaves_only_whole_files(frames):
    save(frames * 60, "long/%d.png")
    process = subprocess.Popen(shlex.split(f"geoflow video long {OUT} --preview out/a.mp4"),
                               stderr=subprocess.DEVNULL)
    while len(pairs()) < 3 and process.poll() is None:
        time.sleep(0.002)
    process.send_signal(signal.SIGTERM)
    assert process.wait() == -signal.SIGTERM
    assert {len(content) for content in contents("out").values()} == {12 + 96 * 64 * 8}
    assert [path.name for path in Path("out").glob(".*")] == [".geoflow.resume"]


@pytest.mark.parametrize("line, cause", [
    ("in -o a.flo", "one name"),
    ("in -o {k}.flo", "braces"),
    ("in -o {i:6x}.flo", "braces"),
    ("in -o {i.flo", "braces"),
    ("in -o {i}.flo --backward {j}.flo", "two outputs"),
    ("in -o {i}.flo --occlusions in/{i}.png", "count as a frame"),
    ("in/f_%03d.png -o in/f_{i:03}.png", "replace an input"),
    ("clip.mp4 -o {i}.flo --preview ./clip.mp4", "replace an input"),
    ("in -o {i}.flo --preview a.png", "one name"),
    ("in -o {i}.flo --preview a.mp4 --shard 0/2", "shards"),
    ("in -o {i}.flo --step 6", "too few frames"),
    ("in -o frame1.png/{i}.flo", "cannot make this folder"),
    ("in/g_%03d.png -o {i}.flo", "no frame"),
    ("missing/%d.png -o {i}.flo", "missing"),
    ("missing.mp4 -o {i}.flo", "missing.mp4"),
    ("truth.flo -o {i}.flo", "not a video"),
    ("/dev/null -o {i}.flo", "terminal or a device"),
])
def test_refusals(refused, line, cause):
    refused(f"geoflow video {line}", cause)
