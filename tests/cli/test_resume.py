"""A resumed run ends as a fresh one does, and no run loses an input."""

import os
import shlex
import shutil
import subprocess
import zlib
from pathlib import Path

import cv2
import numpy as np
import pytest

from clips import contents
from footage import pan, same, save, save_video

RECORD = Path("out/.geoflow.resume")
VIDEO = "geoflow video in -o 'out/{i}.flo'"
INPUTS = "frame1.png frame2.png edges.bin matches.txt"
NOTE = "release 1.1.0"


@pytest.fixture(autouse=True)
def frames(scene_folder):
    save(pan(5), "in/%d0.png")
    os.mkdir("out")
    return pan(5)


@pytest.fixture
def resume(run):
    """Resumes a command that writes into out/, compares a fresh run, and returns the messages."""
    def check(line, **options):
        messages = run(f"{line} --resume", **options).stderr
        os.rename("out", "resumed")
        os.mkdir("out")
        run(line, **options)
        assert contents("out") and contents("out").items() <= contents("resumed").items()
        shutil.rmtree("out")
        os.rename("resumed", "out")
        return messages
    return check


def overwrite_unseen(name, write):
    """Changes a file's content, and neither its length nor its time."""
    before = os.stat(name)
    write(name)
    os.utime(name, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert os.path.getsize(name) == before.st_size


def test_a_changed_list_of_frames(run, resume, frames):
    run(VIDEO)
    cv2.imwrite("in/25.png", frames[0])
    assert "3 done, 2 skipped" in resume(VIDEO)
    os.remove("in/00.png")
    messages = resume(VIDEO)
    assert "4 done" in messages and "out/4.flo: this is left from an earlier run" in messages


@pytest.mark.parametrize("source", ["a.avi", "a.npy", "arrays"])
def test_a_changed_source(run, resume, frames, source):
    os.mkdir("arrays")
    for order in [[0, 1, 2, 3], [0, 1, 2, 4]]:
        save_video([frames[n] for n in order], "a.avi", "MJPG")
        np.save("a.npy", [frames[n] for n in order])
        for place, n in enumerate(order):
            np.save(f"arrays/{place}.npy", frames[n])
            os.utime(f"arrays/{place}.npy", (0, 0))
        messages = resume(VIDEO.replace(" in ", f" {source} "))
    assert "1 done, 2 skipped" in messages


@pytest.mark.parametrize("options", [
    "--step 2", "--every 2", "--fast", "--iterations 1", "--preset kitti", "--method paper",
    "--ignore mask.png", "--invert-masks", "--bound 5", "--backward 'out/{i}.flo' -o 'out/{i}.b'",
    "--flow-x out/y%d.png --flow-y out/x%d.png"])
def test_changed_options(run, resume, options):
    cv2.imwrite("mask.png", np.tri(64, 96, -30, np.uint8) * 255)
    line = f"{VIDEO} --occlusions 'out/{{i}}.png' --flow-x out/x%d.png --flow-y out/y%d.png"
    run(line)
    assert " 0 skipped" in resume(f"{line} {options}")
    assert " 0 done" in run(f"{line} {options} --resume").stderr


def test_a_changed_mask_of_what_to_ignore(run, resume):
    for rows in [-30, -40]:
        cv2.imwrite("mask.png", np.tri(64, 96, rows, np.uint8) * 255)
        assert "4 done" in resume(f"{VIDEO} --ignore mask.png")


def test_what_changes_no_flow_is_not_computed_again(run):
    run(f"{VIDEO} --from 1")
    shutil.copytree("in", "moved/in", copy_function=shutil.copy)
    shutil.copytree("out", "moved/out", copy_function=shutil.copy)
    messages = run(f"{VIDEO} --resume --threads 1 -j 2 --preview 'p{{i}}.png'", cwd="moved").stderr
    assert messages.startswith("geoflow: 1 done, 3 skipped")


@pytest.mark.parametrize("has_record", [True, False])
@pytest.mark.parametrize("harm", [os.remove, lambda name: os.truncate(name, 99)])
def test_a_failed_pairs_older_file(run, resume, frames, has_record, harm):
    save(frames, "numbered/%d.png")
    line = VIDEO.replace(" in ", " numbered/%d.png ")
    run(line)
    if not has_record:
        RECORD.unlink()
    harm("numbered/2.png")
    assert run(line, status=1).stderr.count("left from an earlier run") == 2
    assert "2 failed" in run(f"{line} --resume", status=1).stderr
    cv2.imwrite("numbered/2.png", frames[0])
    assert "2 done, 2 skipped" in resume(line)


@pytest.mark.parametrize("has_record", [True, False])
@pytest.mark.parametrize("option, extension", [
    *[("-o", extension) for extension in ["flo", "npy", "pfm", "png", "flow"]],
    *[("--occlusions", extension) for extension in ["png", "jpg", "tif", "pgm", "bmp", "webp"]]])
def test_cut_files_of_any_format(run, resume, option, extension, has_record):
    line = f"{VIDEO} {option} 'out/{{i}}.{extension}'"
    run(line)
    for n, keep in enumerate([lambda size: 0, lambda size: size // 2, lambda size: size - 1]):
        os.truncate(f"out/{n}.{extension}", keep(os.path.getsize(f"out/{n}.{extension}")))
    if not has_record:
        RECORD.unlink()
    assert "3 done, 1 skipped" in resume(line)


def test_a_file_that_was_replaced(run, resume):
    run(VIDEO)
    overwrite_unseen("out/1.flo", lambda name: shutil.copy("out/0.flo", name))
    assert "1 done, 3 skipped" in resume(VIDEO)


@pytest.mark.parametrize("line", [VIDEO, "geoflow batch list"])
def test_whole_files_without_a_record_count_as_done_with_one_note(run, resume, line):
    Path("list").write_text("".join(f"{INPUTS} out/{n}.flo\n" for n in range(4)))
    run(line)
    RECORD.unlink()
    os.remove("out/2.flo")
    for counts in ["1 done, 3 skipped", "0 done, 4 skipped"]:
        messages = resume(line)
        assert messages.count(NOTE) == 1 and counts in messages
    Path("list").write_text(Path("list").read_text().replace("\n", " -nw\n"))
    assert "4 done" in resume(f"{VIDEO} --fast" if line == VIDEO else line)


def test_the_record_has_its_documented_syntax(run):
    def checksum(name):
        data = Path(name).read_bytes()
        return f"{len(data)}:{zlib.crc32(data):08x}"
    run("geoflow video in -o 'out/a\t\\\n{i}.flo' --to 1")
    title, begun, done, end = RECORD.read_text().split("\n")
    assert (title, begun, end) == ("geoflow-resume 1", "begun\ta\\t\\\\\\n0.flo", "")
    state, name, content, recipe = done.split("\t")
    assert (state, name, content) == ("done", begun[6:], checksum("out/a\t\\\n0.flo"))
    assert recipe.split()[2:] == [checksum("in/00.png"), checksum("in/10.png")]
    RECORD.write_text("geoflow-resume 2\n")
    assert "later release" in run(VIDEO, status=1).stderr and not Path("out/0.flo").exists()


@pytest.mark.parametrize("length", [5, 22, 60])
def test_a_cut_record_vouches_for_nothing_that_it_lost(run, resume, length):
    run(VIDEO)
    os.truncate(RECORD, length)
    run(f"{VIDEO} --fast --resume --shard 0/4")
    assert "3 done, 1 skipped" in resume(f"{VIDEO} --fast")


@pytest.mark.parametrize("has_record", [True, False])
def test_shards_that_are_killed_at_any_moment(run, resume, frames, has_record):
    save(frames * 6, "in/%d0.png")
    line = f"{VIDEO} --backward 'out/b{{i}}.npy' -j 1"
    run(f"{line} --method paper --iterations 0")
    if not has_record:
        RECORD.unlink()
    older = contents("out")
    line += " --fast"
    shards = [subprocess.Popen(shlex.split(f"{line} --shard {n}/3")) for n in range(3)]
    for n, shard in enumerate(shards):
        while Path(f"out/b{n + 3}.npy").read_bytes() == older[f"b{n + 3}.npy"]:
            assert shard.poll() in (None, 0)
        shard.kill()
        shard.wait()
    assert NOTE not in resume(line)
    assert "29 skipped" in run(f"{line} --resume").stderr


def test_shards_share_one_record(run, frames):
    save(frames * 4, "in/%d0.png")
    shards = [subprocess.Popen(shlex.split(f"{VIDEO} --resume --shard {n}/4")) for n in range(4)]
    assert [shard.wait() for shard in shards] == [0] * 4
    assert run(f"{VIDEO} --resume").stderr.startswith("geoflow: 0 done, 19 skipped")


def test_a_record_that_cannot_be_written_is_one_warning(run):
    RECORD.mkdir()
    assert run(VIDEO).stderr.count(".geoflow.resume") == 1
    assert "4 done" in run(f"{VIDEO} --resume").stderr


@pytest.mark.parametrize("name", INPUTS.split())
def test_a_changed_input_of_a_line(run, resume, name):
    Path("list").write_text(f"{INPUTS} out/a\nin/00.png in/10.png - - out/b\n")
    run("geoflow batch list")
    if name.endswith("png"):
        cv2.imwrite(name, cv2.imread(name) // 2 * 2)
    elif name == "edges.bin":
        overwrite_unseen(name, (np.fromfile(name, np.float32) / 2).tofile)
    else:
        np.savetxt(name, np.loadtxt(name)[::2])
    assert "1 done, 1 skipped" in resume("geoflow batch list")


def test_changed_options_of_a_line(run, resume):
    Path("list").write_text(f"{INPUTS} out/a -iter 2\n{INPUTS} out/b -iter 2\n")
    run("geoflow batch list")
    Path("list").write_text(f"{INPUTS} out/a -iter 1\n./{INPUTS} ./out/b -threads 1 -iter 2\n")
    assert "1 done, 1 skipped" in resume("geoflow batch list")
    os.remove("edges.bin")
    assert "2 failed" in run("geoflow batch list --resume", status=1).stderr


@pytest.mark.parametrize("runs", [["--resume"], ["--shard 1/2", "--shard 0/2"],
                                  ["--shard 0/2 --resume", "--shard 1/2 --resume"]])
@pytest.mark.parametrize("other_name", ["out/a", "link/a", "out/../out/to-a"])
def test_the_last_line_for_an_output_wins_however_it_is_run(run, runs, other_name):
    os.symlink("out", "link")
    os.symlink("a", "out/to-a")
    run(f"epicflow {INPUTS} out/a -paper")
    Path("list").write_text(f"{INPUTS} out/a -paper\n{INPUTS} {other_name} -iter 0\n")
    for options in runs:
        run(f"geoflow batch list {options}")
    run(f"epicflow {INPUTS} last -iter 0")
    assert same("out/a", "last") and "2 skipped" in run("geoflow batch list --resume").stderr


def test_lines_that_write_to_a_stream_all_run_in_their_own_shards(run):
    Path("list").write_text(f"{INPUTS} /dev/null\n" * 3)
    assert "2 done" in run("geoflow batch list --shard 0/2 --resume").stderr


@pytest.mark.parametrize("options", ["list", "list --shard 0/2 --resume", "-"])
@pytest.mark.parametrize("output", ["in/10.png", "list", "link", "hard", "./absent.txt"])
def test_a_line_may_not_replace_an_input_of_any_line(run, options, output):
    os.symlink("in/00.png", "link")
    os.link("in/00.png", "hard")
    Path("list").write_text(f"{INPUTS} {output}\nin/00.png in/10.png - absent.txt out/b\n"
                            f"{INPUTS} out/c\n")
    before = contents(".")
    with open("list") as file:
        errors = run(f"geoflow batch {options}", status=1, stdin=file).stderr
    assert f"line 1: {output}: the output is also an input" in errors
    os.remove("out/c")
    assert contents(".") == before


def test_the_inputs_of_a_line_with_a_bad_option_are_kept_too(run):
    Path("list").write_text(f"{INPUTS} in/00.png\nin/00.png in/10.png - - out/b -quick\n")
    before = contents(".")
    assert "2 failed" in run("geoflow batch list", status=1).stderr and contents(".") == before


@pytest.mark.parametrize("line, cause", [
    ("long.mp4 -o 'b/{i}.flo' --backward 'b/1{i}.flo'", "two outputs"),
    ("in -o 'a/{i}.flo' --backward 'to-a/{i}.flo'", "two outputs"),
    ("in -o 'a/{i}.flo' --backward 'out/{i}.flo'", "two outputs"),
    ("in -o '{i}.flo' --occlusions 'mask{i}.png' --ignore mask3.png", "replace an input"),
    ("linked -o 'in/{j}0.png' --from 2", "replace an input"),
    ("3.npy -o '{i}.npy'", "replace an input"),
    ("in/%d.png -o '{i}.flo' --preview 'in/{i}.png'", "replace an input"),
])
def test_outputs_that_collide_or_replace_an_input_are_refused_at_once(refused, frames, line, cause):
    save_video(frames * 3, "long.mp4", "mp4v")
    np.save("3.npy", frames)
    cv2.imwrite("mask3.png", np.zeros((64, 96), np.uint8))
    os.symlink("a", "to-a")
    os.symlink("../a/3.flo", "out/2.flo")
    os.mkdir("linked")
    for n in range(5):
        os.symlink(f"../in/{n}0.png", f"linked/{n}.png")
    refused(f"geoflow video {line}", cause)


def test_a_collision_in_a_stream_is_refused_before_it_happens(run, frames):
    stream = b"YUV4MPEG2 W96 H64 F25:1 Cmono\n" + b"".join(
        b"FRAME\n" + frame[..., 0].tobytes() for frame in frames * 3)
    result = subprocess.run(shlex.split("geoflow video - -o 'b/{i}.flo' --backward 'b/1{i}.flo'"),
                            input=stream, capture_output=True)
    assert result.returncode == 1 and b"b/10.flo: two outputs" in result.stderr
    assert np.median(cv2.readOpticalFlow("b/10.flo")[..., 0]) < -2
