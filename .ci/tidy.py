#!/usr/bin/python3
"""Runs clang-tidy on the given source files, with their flags from build/.

Most of clang-tidy's time goes into system headers, so it reads the units in which the build joins
a folder's files, and each kernel for one instruction set, the same on every x86 machine.
"""

from __future__ import annotations

import json
import os
import platform
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
PRECOMPILED = re.compile(r"-Xclang |-include(-pch)? (-Xclang )?\S*cmake_pch\S*")
PROCESSOR = ["-march=skylake-avx512"] if platform.machine() == "x86_64" else []

# A file for the compiler, and its flags.
Unit = tuple[Path, tuple[str, ...]]


def units_by_file() -> dict[Path, Unit]:
    """Leaves out the compiler, the file names and the precompiled headers, which are GCC's."""
    units: dict[Path, Unit] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(PRECOMPILED.sub("", entry["command"]))
        path = Path(entry["file"])
        for file in [path, *re.findall(r'^#include "(/.+\.cpp)"', path.read_text(), re.M)]:
            units.setdefault(Path(file).resolve(), (path, tuple(words[1:words.index("-o")])))
    return units


def tidy(unit: Unit) -> str:
    """Returns the findings, which are empty if the unit passes."""
    path, flags = unit
    result = subprocess.run(
        ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", str(path), "--", *flags,
         "-DGEOFLOW_NATIVE", *PROCESSOR, "-ferror-limit=0"],
        cwd=BUILD, capture_output=True, text=True)
    if result.returncode == 0:
        return ""
    return result.stdout or f"{path}: clang-tidy failed\n{result.stderr}"


def main() -> int:
    known = units_by_file()
    # The examples are in no target of this build, and compile as the library does.
    _, library_flags = known[ROOT / "src/geoflow/options.cpp"]
    files = [Path(name).resolve() for name in sys.argv[1:]]
    units = sorted({known.get(file, (file, library_flags)) for file in files})
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        findings = "".join(pool.map(tidy, units))
    print(f"{findings}clang-tidy checked {len(files)} files")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
