"""The example scripts of earlier releases, unchanged. .ci/packages builds their C++ programs."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import geoflow
from sample_scene import TRUTH

ROOT = Path(__file__).resolve().parents[2]
RELEASES = {"1.0.0": "0ae66ac", "1.1.0": "0575851"}


def fetch(release, name):
    command = ["git", "-C", ROOT, "show", f"{RELEASES[release]}:examples/{name}"]
    shown = subprocess.run(command, capture_output=True) if shutil.which("git") else None
    if shown is None or shown.returncode != 0:
        pytest.skip(f"release {release} is not in this checkout's history")
    Path(name).write_bytes(shown.stdout)


@pytest.mark.parametrize("release, source, output", [
    ("1.0.0", "pairs.txt", "out0.flo"), ("1.1.0", "video", "flow/000000.flo")])
def test_slurm_array(run, release, source, output):
    fetch(release, "slurm_array.sh")
    run("env SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_COUNT=2 "
        f"bash slurm_array.sh {source}")
    assert abs(geoflow.read_flow(output) - TRUTH).mean() < 0.25


@pytest.mark.parametrize("release", RELEASES)
def test_the_task_of_the_dask_example(run, release):
    pytest.importorskip("distributed")
    fetch(release, "dask_flow.py")
    shutil.copy("matches.txt", "frame1.txt")
    run(f"'{sys.executable}' -c 'from dask_flow import *; "
        "compute_pair(Path(\"frame1.png\"), Path(\"frame2.png\"))'")
    assert abs(geoflow.read_flow("frame1.flo") - TRUTH).mean() < 0.25
