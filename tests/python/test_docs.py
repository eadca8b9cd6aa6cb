"""Runs the examples of the docs and of --help, in order, on the sample scene."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import geoflow
from sample_scene import TRUTH

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
# A block that cannot run here has a comment above it that says why.
BLOCK = re.compile(r"(<!-- not run: .*? -->\s*)?^```(\w+)\n(.*?)^```", re.M | re.S)


def need_parallel():
    if not shutil.which("parallel"):
        pytest.skip("GNU parallel is not installed")


def run_script(script):
    if "parallel " in script:
        need_parallel()
    subprocess.run(["bash", "-euo", "pipefail", "-c", script], check=True)


@pytest.mark.parametrize("page", ["../README", "command", "python", "library", "clusters",
                                  "switching", "video"])
def test_page(scene_folder, page):
    blocks = BLOCK.findall((ROOT / "docs" / f"{page}.md").read_text())
    assert blocks
    shutil.copy("matches.txt", "dcflow.txt")
    names = {}
    for excuse, language, code in blocks:
        if excuse:
            continue
        if language == "sh":
            run_script(code)
        elif language == "python":
            exec(code, names)
        elif language in ("cpp", "cmake"):  # .ci/packages builds and runs those files.
            assert any(code in path.read_text() for path in EXAMPLES.glob("cpp/*"))


def test_help(run):
    for command in ["", "flow", "video", "match", "warp", "fill", "view", "compare", "batch"]:
        run_script(re.split(r"Examples?:", run(f"geoflow {command} --help").stdout)[1])


def test_slurm_array_through_gnu_parallel(run):
    need_parallel()
    line = ("parallel -q env SLURM_ARRAY_TASK_ID={} SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_COUNT=3"
            f" '{EXAMPLES}/slurm_array.sh' video ::: 1 2 3")
    assert sorted(re.findall(r"(\d) done", run(line).stderr)) == ["0", "1", "1"]
    for n, sign in [(0, 1), (1, -1)]:
        assert abs(geoflow.read_flow(f"flow/{n:06}.flo") - sign * TRUTH).mean() < 0.25
    assert run(line).stderr.count(" 0 done") == 3


def test_dask_on_two_local_workers(run, monkeypatch, scene_folder):
    pytest.importorskip("distributed")
    monkeypatch.setenv("DASK_TEMPORARY_DIRECTORY", str(scene_folder))
    assert run(f"'{sys.executable}' '{EXAMPLES}/dask_flow.py' video").stdout.count(".flo") == 2
    for n, sign in [(0, 1), (1, -1)]:
        assert np.abs(geoflow.read_flow(f"video/{n}.flo") - sign * TRUTH).mean() < 0.25
