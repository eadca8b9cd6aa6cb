"""The check of the includes."""

import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / ".ci/layers.py"


@pytest.mark.parametrize("file, include, fault", [
    ("src/geoflow/match/a.cpp", '"geoflow/frame/b.h"', None),
    ("src/geoflow/match/a.cpp", "<opencv2/core.hpp>", None),
    ("src/geoflow/frame/a.h", '"geoflow/match/b.h"', "a.h:1: geoflow/match/b.h is in a later"),
    ("src/geoflow/inputs/a.h", "<geoflow/fill.h>", "later layer"),
    ("src/geoflow/flow.cpp", '"app/flow_job.h"', "later layer"),
    ("src/geoflow/core/a.h", '"../match/b.h"', "in no layer"),
    ("src/geoflow/new/a.h", "<vector>", "belongs to no layer"),
])
def test_only_includes_of_earlier_layers_pass(tmp_path, file, include, fault):
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text(f"#include {include}\n")
    result = subprocess.run([sys.executable, CHECK, tmp_path], capture_output=True, text=True)
    assert result.returncode == (1 if fault else 0)
    assert (fault or "Every include") in result.stdout
