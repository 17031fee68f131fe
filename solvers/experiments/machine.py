"""What a run was done with: the computer, and the sources of this program."""

import hashlib
import os
import platform
import re
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def sources_digest(root: Path) -> str:
    """Of all the code that a run can reach. A checkout with Windows line ends gives the same."""
    digest = hashlib.sha256()
    files = (file for package in ("solvers", "puzzles") for file in (root / package).rglob("*.py"))
    for name in sorted(file.relative_to(root).as_posix() for file in files):
        with suppress(OSError):  # an editor's lock may be a dangling link
            digest.update(name.encode() + b"\0" + (root / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


SOURCES = sources_digest(ROOT)  # now, since the files may be updated under a process that lives on


@cache
def description() -> str:
    hardware = f"{_processor()}, {cores()} cores, {psutil.virtual_memory().total / 2**30:.0f} GB"
    software = f"Python {platform.python_version()}, numba {_version('numba')}, satgui {_version('satgui')}"
    return f"{hardware}; {platform.platform(terse=True)}; {software.strip()} (sources {SOURCES})"


def _processor() -> str:
    name = ""
    with suppress(OSError, subprocess.SubprocessError):
        if sys.platform == "darwin":
            name = subprocess.check_output(["/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string"], text=True)
        elif found := re.search(r"model name\s*:(.*)", Path("/proc/cpuinfo").read_text("latin-1")):
            name = found[1]
    return name.strip() or platform.processor() or platform.machine()


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return ""
