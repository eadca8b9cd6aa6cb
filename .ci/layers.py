#!/usr/bin/python3
"""Fails on an include that runs against the order of the layers in docs/architecture.md.

    layers.py [CHECKOUT]
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A file may include its own layer and those before it. A public header stands with the first
# folder that needs it.
LAYERS = [
    "geoflow/error.h geoflow/options.h",
    "geoflow/core geoflow/options.cpp",
    "geoflow/formats geoflow/io.h",
    "geoflow/inputs",
    "geoflow/frame",
    "geoflow/filter",
    "geoflow/match",
    "geoflow/interpolate",
    "geoflow/refine",
    "geoflow/occlusion",
    "geoflow/pipeline geoflow/estimator.h",
    "geoflow/fill geoflow/fill.h",
    "geoflow/report",
    "geoflow/flow.h geoflow/flow.cpp",
    "geoflow/opencv geoflow/opencv.h",
    "app",
    "compat",
    "python",
    "cli",
    "bench",
    "tests",
]
RANKS = {name: rank for rank, layer in enumerate(LAYERS) for name in layer.split()}
ROOTS = {name.split("/")[0] for name in RANKS}
INCLUDE = re.compile(r'\s*#\s*include\s*(["<])(.+?)[">]')


def rank_of(name: str) -> int | None:
    """`name` is spelt as in an #include."""
    parts = name.split("/")
    return None if ".." in parts else RANKS.get("/".join(parts[:2]), RANKS.get(parts[0]))


def faults_of(path: Path, name: str) -> Iterator[str]:
    own = rank_of(name)
    if own is None:
        yield f"{path}: belongs to no layer; add its folder to .ci/layers.py"
        return
    for number, line in enumerate(path.read_text().splitlines(), 1):
        found = INCLUDE.match(line)
        if not found or (found[1] == "<" and found[2].split("/")[0] not in ROOTS):
            continue
        rank = rank_of(found[2])
        if rank is None:
            yield f"{path}:{number}: {found[2]} is in no layer; give its path from src/"
        elif rank > own:
            yield f"{path}:{number}: {found[2]} is in a later layer"


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent.parent
    faults: list[str] = []
    for folder in ("src", "compat", "bench"):
        base = root / "src" if folder == "src" else root
        for path in sorted((root / folder).rglob("*")):
            if path.suffix in (".h", ".cpp"):
                faults += faults_of(path, path.relative_to(base).as_posix())
    print("\n".join(faults) or "Every include follows the layers")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
