"""A PEP 517 and 660 backend that builds the Python module with CMake and the standard library.

The setting `build-dir` names a configured build folder to use in place of a fresh one.
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

_ROOT = Path(__file__).resolve().parent.parent
_PYTHON_SOURCES = _ROOT / "src/python"
_SOURCES = "CMakeLists.txt LICENSE cmake compat docs pyproject.toml src third_party".split()
_VERSION = re.findall(r"project\(geoflow VERSION (\S+)", (_ROOT / "CMakeLists.txt").read_text())[0]
_NAME = f"geoflow-{_VERSION}"
_METADATA = f"""\
Metadata-Version: 2.2
Name: geoflow
Version: {_VERSION}
Summary: Fast sparse-to-dense interpolation with a geodesic filter
License: MIT
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
"""


def _cmake(*arguments: str | Path) -> None:
    if subprocess.run(["cmake", *arguments]).returncode != 0:
        sys.exit("geoflow: CMake failed; are the packages of third_party/packages.txt installed?")


def _package_files(scratch: Path, build_dir: str | None) -> dict[str, bytes]:
    build = Path(build_dir) if build_dir else scratch / "build"
    if not build_dir:
        _cmake("-S", _ROOT, "-B", build, f"-DPython_EXECUTABLE={sys.executable}",
               "-DCMAKE_BUILD_TYPE=Release", "-DGEOFLOW_BUILD_TESTS=OFF",
               "-DGEOFLOW_BUILD_BENCH=OFF")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    _cmake("--build", build, "--target", "geoflow_python", "--parallel", jobs)
    staged = scratch / "staged"
    _cmake("--install", build, "--component", "wheel", "--prefix", staged, "--strip")
    files = {str(path.relative_to(staged)): path.read_bytes() for path in staged.glob("*/*")}
    if f"geoflow/_core{sysconfig.get_config_var('EXT_SUFFIX')}" not in files:
        sys.exit(f"geoflow: {build} was built for another Python; leave out build-dir")
    return files


def _tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"


def _record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def _is_compiled(content: bytes) -> bool:
    return content.startswith(b"\x7fELF")


def _write_wheel(wheel_directory: str, files: dict[str, bytes]) -> str:
    info = f"{_NAME}.dist-info"
    files[f"{info}/LICENSE"] = (_ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = _METADATA.encode()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: geoflow\nRoot-Is-Purelib: false\nTag: {_tag()}\n".encode())
    record = "".join(_record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()

    name = f"{_NAME}-{_tag()}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (0o100755 if _is_compiled(content) else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def _build(config_settings: dict[str, str] | None) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as scratch:
        return _package_files(Path(scratch), (config_settings or {}).get("build-dir"))


def build_wheel(
    wheel_directory: str, config_settings: dict[str, str] | None = None,
    metadata_directory: str | None = None,
) -> str:
    return _write_wheel(wheel_directory, _build(config_settings))


def build_editable(
    wheel_directory: str, config_settings: dict[str, str] | None = None,
    metadata_directory: str | None = None,
) -> str:
    """Puts the compiled files beside the Python sources, and those on the path."""
    for name, content in _build(config_settings).items():
        if _is_compiled(content):
            path = _PYTHON_SOURCES / name
            path.unlink(missing_ok=True)  # A running program may have the old one mapped.
            path.write_bytes(content)
            path.chmod(0o755)
    return _write_wheel(wheel_directory, {"geoflow.pth": os.fsencode(_PYTHON_SOURCES) + b"\n"})


def _is_ours(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
    """Leaves out caches, an editable install, and the originals that a user has put here."""
    foreign = r"__pycache__|\.so$|python/geoflow/geoflow-|third_party/(epicflow|deep)"
    return None if re.search(foreign, entry.name) else entry


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    name = f"{_NAME}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for source in _SOURCES:
            archive.add(_ROOT / source, f"{_NAME}/{source}", filter=_is_ours)
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "PKG-INFO").write_text(_METADATA)
            archive.add(Path(scratch, "PKG-INFO"), f"{_NAME}/PKG-INFO")
    return name
