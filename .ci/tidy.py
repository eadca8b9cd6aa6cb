#!/usr/bin/python3
"""Runs clang-tidy on the given source files, with their flags from build/.

Most of clang-tidy's time goes into system headers, so the files of one folder and target are
checked as one translation unit. A file whose private names clash with another's moves to a further
unit. A unit with findings has the files concerned checked alone, and that verdict counts.
"""

from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
PARSE_ONLY = "--checks=-*,misc-unused-parameters"  # clang-tidy refuses to run with no check.
PRECOMPILED = re.compile(r"-Xclang |-include(-pch)? (-Xclang )?\S*cmake_pch\S*")

Flags = tuple[str, ...]


def flags_by_file() -> dict[Path, Flags]:
    """Leaves out the compiler, the file names and the precompiled headers, which are GCC's."""
    flags: dict[Path, Flags] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(PRECOMPILED.sub("", entry["command"]))
        flags.setdefault(Path(entry["file"]).resolve(), tuple(words[1:words.index("-o")]))
    return flags


def tidy(files: list[Path], flags: Flags, *options: str) -> str:
    """Returns the findings, which are empty if the files pass."""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{file}"\n' for file in files)
        unit.flush()
        result = subprocess.run(
            ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", *options,
             unit.name if len(files) > 1 else str(files[0]), "--", *flags, "-ferror-limit=0"],
            cwd=BUILD, capture_output=True, text=True)
    if result.returncode == 0:
        return ""
    return result.stdout or f"{files[0]}: clang-tidy failed\n{result.stderr}"


def blamed(files: list[Path], findings: str) -> list[Path]:
    """The files that hold the errors, or all of them if a header holds one."""
    places = {Path(place) for place in re.findall(r"^(.+?):\d+:\d+: error:", findings, re.M)}
    return [file for file in files if file in places] if places and places <= set(files) else files


def check(files: list[Path], flags: Flags) -> str:
    if len(files) <= 1:
        return tidy(files, flags) if files else ""
    errors = tidy(files, flags, PARSE_ONLY)
    if errors:
        clashing = blamed(files, errors)
        if clashing == files:
            clashing = files[len(files) // 2:]
        return check([f for f in files if f not in clashing], flags) + check(clashing, flags)
    findings = tidy(files, flags)
    return "".join(tidy([file], flags) for file in blamed(files, findings)) if findings else ""


def main() -> int:
    known = flags_by_file()
    units: dict[tuple[Path, Flags], list[Path]] = defaultdict(list)
    for name in sys.argv[1:]:
        file = Path(name).resolve()
        # The examples are in no target of this build, and compile as the library does.
        flags = known.get(file, known[ROOT / "src/geoflow/options.cpp"])
        # Highway includes a kernel's file again for each instruction set, once in a unit.
        alone = "foreach_target.h" in file.read_text()
        units[file if alone else file.parent, flags].append(file)

    largest_first = sorted(units.items(), key=lambda unit: -len(unit[1]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        findings = "".join(pool.map(lambda unit: check(unit[1], unit[0][1]), largest_first))
    print(f"{findings}clang-tidy checked {len(sys.argv) - 1} files")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
