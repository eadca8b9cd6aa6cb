"""Named pipes, non-blocking streams, and outputs that cannot be replaced."""

import os
import shlex
import shutil
import subprocess
import time
from pathlib import Path

import pytest

FILES = ["frame1.png", "frame2.png", "edges.bin", "matches.txt"]
CALL = "epicflow " + " ".join(FILES)


@pytest.fixture
def expected(run):
    run(f"{CALL} expected")
    return Path("expected").read_bytes()


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_named_pipes_fed_in_the_order_of_the_arguments(run, expected, threads):
    for name in FILES:
        os.mkfifo(name + ".pipe")
    feeder = subprocess.Popen(["sh", "-c", 'for f; do cat "$f" > "$f.pipe"; done', "-", *FILES])
    try:
        run(f"epicflow {'.pipe '.join(FILES)}.pipe out -threads {threads}", timeout=60)
    finally:
        feeder.kill()
        feeder.wait()
    assert Path("out").read_bytes() == expected


def test_non_blocking_standard_streams(expected):
    source, feed = os.pipe()
    drain, sink = os.pipe()
    os.set_blocking(source, False)
    os.set_blocking(sink, False)
    filler = b"x" * os.write(sink, b"x" * 2**20)  # The pipe is full, and the other one empty.
    with subprocess.Popen(["epicflow", *FILES[:3], "/dev/stdin", "/dev/stdout"], stdin=source,
                          stdout=sink) as process:
        os.close(source)
        os.close(sink)
        time.sleep(0.2)
        with open(feed, "wb") as stream:
            stream.write(Path("matches.txt").read_bytes())
        time.sleep(0.2)
        with open(drain, "rb") as stream:
            assert stream.read() == filler + expected
    assert process.returncode == 0


def as_plain_user():
    """The start of a command line whose program has no privilege over files."""
    if os.geteuid() != 0:
        return ""
    prefix = "setpriv --bounding-set=-all --inh-caps=-all "
    if not shutil.which("setpriv") or subprocess.run(shlex.split(prefix + "true")).returncode != 0:
        pytest.skip("root cannot give up its privileges here")
    return prefix


def check_written_in_place(run, prefix, expected):
    out = Path("place/out")
    before = out.stat().st_ino
    run(f"{prefix}epicflow frame1.png frame2.png - missing place/out", status=1)
    assert out.read_bytes() == b"old" * 20000
    assert run(f"{prefix}{CALL} place/out").stderr == ""
    assert out.read_bytes() == expected and out.stat().st_ino == before
    assert os.listdir("place") == ["out"]


@pytest.fixture
def old_output(scene_folder):
    Path("place").mkdir()
    Path("place/out").write_bytes(b"old" * 20000)
    Path("place/out").chmod(0o666)
    yield
    Path("place").chmod(0o755)


def test_a_file_in_a_read_only_folder_is_written_in_place(run, expected, old_output):
    Path("place").chmod(0o555)
    check_written_in_place(run, as_plain_user(), expected)
    assert "denied" in run(f"{as_plain_user()}{CALL} place/new", status=1).stderr


def test_another_users_file_in_a_sticky_folder_is_written_in_place(run, expected, old_output):
    Path("place").chmod(0o1777)
    try:
        for path in ["place", "place/out"]:
            os.chown(path, 12345, -1)
    except OSError:
        pytest.skip("only root can make another user's file")
    check_written_in_place(run, as_plain_user(), expected)


def test_a_mounted_file_is_written_in_place(run, expected, old_output):
    mount = "unshare -rm sh -c 'mount --bind place/out place/out && exec \"$@\"' - "
    if not shutil.which("unshare") or subprocess.run(shlex.split(mount + "true")).returncode != 0:
        pytest.skip("no mount namespace may be made here")
    check_written_in_place(run, mount, expected)


@pytest.mark.parametrize("line", [
    "epicflow -help", "epicflow -version", "deepmatching -h", "deepflow2 -h",
    "deepmatching frame1.png frame1.png", "geoflow --version", "geoflow warp --help",
    "geoflow compare truth.flo truth.flo", "deepflow2 frame1.png frame2.png /dev/stdout",
])
def test_a_failed_write_to_standard_output_is_a_failure(refused, line):
    refused(f"sh -c '{line} > /dev/full'", "cannot write")
