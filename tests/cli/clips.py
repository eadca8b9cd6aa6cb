"""Video files with known motion and known faults, made with the ffmpeg command."""

import shlex
import shutil
import struct
import subprocess
from pathlib import Path

import cv2
import numpy as np
import pytest

from footage import PAN, error, pan

OUT = "-o 'out/{i}_{j}.flo'"
H264 = "-c:v libx264 -crf 12 -pix_fmt yuv420p"
HEVC = "-c:v libx265 -crf 12 -pix_fmt yuv420p -x265-params log-level=none:pools=none"


def ffmpeg(line, **options):
    """Returns the standard output."""
    if not shutil.which("ffmpeg"):
        pytest.skip("the ffmpeg command is not installed")
    return subprocess.run(["ffmpeg", "-v", "error", "-y", "-nostdin", *shlex.split(line)],
                          check=True, stdout=subprocess.PIPE, **options).stdout


def encode(frames, line):
    """`line` has further inputs, the options and the output. `frames` may be their number."""
    frames = np.array(pan(frames) if isinstance(frames, int) else frames)
    layout = "gray16le" if frames.dtype == np.uint16 else "bgr24"
    return ffmpeg(f"-f rawvideo -pix_fmt {layout} -s {frames.shape[2]}x{frames.shape[1]} -r 25 "
                  f"-i - {line}", input=frames.tobytes())


def packets(name):
    """The start and the length of each, in the order of decoding."""
    text = subprocess.check_output(["ffprobe", "-v", "quiet", "-select_streams", "v", "-of",
                                    "csv=p=0", "-show_entries", "packet=size,pos", name], text=True)
    return [tuple(map(int, line.split(",")[1::-1])) for line in text.split()]


def set_display_matrix(name, a, b, c, d):
    data = bytearray(Path(name).read_bytes())
    entries = [round(65536 * entry) for entry in (a, b, 0, c, d, 0, 0, 0, 16384)]
    struct.pack_into(">9i", data, data.index(b"tkhd") + 44, *entries)
    Path(name).write_bytes(data)


def pairs(folder="out"):
    return sorted(tuple(map(int, path.stem.split("_"))) for path in Path(folder).glob("*.flo"))


def in_a_row(count, first=0):
    return [(n, n + 1) for n in range(first, first + count)]


def worst_error(motion=PAN):
    """Of the pairs in out/, whose flow is `motion` for each frame that they span."""
    return max(error(f"out/{i}_{j}.flo", np.multiply(motion, j - i)) for i, j in pairs())


def flow_size(name="out/0_1.flo"):
    return cv2.readOpticalFlow(name).shape[1::-1]


def contents(folder):
    """The files below it, but for hidden ones."""
    return {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*")
            if path.is_file() and not path.name.startswith(".")}
