"""Fixtures of the Python tests. ctest puts the build's commands on PATH."""

import shlex
import subprocess

import pytest

import sample_scene


@pytest.fixture
def scene_folder(tmp_path, monkeypatch):
    """Makes a folder with the sample scene's files the current one."""
    sample_scene.write_files(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(scene_folder):
    """Runs a command line, without a shell, and checks its status."""
    def run_line(line, status=0, **options):
        result = subprocess.run(shlex.split(line), capture_output=True, text=True, **options)
        assert result.returncode == status, result.stderr
        return result
    return run_line


@pytest.fixture
def refused(run, scene_folder):
    """Checks that a command fails with one line that holds `cause`, and leaves no new file."""
    def check(line, cause):
        before = set(scene_folder.iterdir())
        result = run(line, status=1)
        assert cause in result.stderr
        assert result.stderr.count("\n") == 1
        assert set(scene_folder.iterdir()) == before
    return check
