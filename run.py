#!/usr/bin/env python3
"""Set up a private environment in .venv, and start satgui in it.

    python3 run.py                 open the window
    python3 run.py ARGUMENTS       the same as `satgui ARGUMENTS`
    python3 run.py test [OPTIONS]  run the tests on all cores; the options are pytest's

Only the standard library is used, in syntax that an old Python can read far enough to say that it is old.
"""

import hashlib
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
WINDOWS = os.name == "nt"
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if WINDOWS else "bin/python")
STAMP = VENV / "satgui-installed"
ON_ALL_CORES = ["--numprocesses=auto", "--maxprocesses=8", "--dist=worksteal"]


def main(arguments: "list[str]") -> int:
    if arguments[:1] == ["test"]:
        set_up("dev")
        os.chdir(ROOT)
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # the tests start Python many times
        return hand_over(["-m", "pytest", *ON_ALL_CORES, *arguments[1:]])
    set_up("")
    # -P keeps the current folder off the path: a user's own solvers.py must not hide ours.
    return hand_over(["-P", "-m", "satgui", *arguments])


def set_up(extra: str) -> None:
    """Install the project with this extra, unless that was done for the same pyproject.toml and folder."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    installed = STAMP.read_text(errors="replace").split() if STAMP.is_file() and PYTHON.exists() else []
    if installed[:1] == [wanted] and (not extra or extra in installed):
        return
    if not has_pip():
        create_environment()
    say("Installing satgui's packages into .venv. This happens once, and takes a minute or two.")
    project = f".[{extra}]" if extra else "."
    # The tests compile the few modules that they use far sooner than pip would compile them all.
    options = ["--disable-pip-version-check", "--no-compile" if extra else "--compile", "--editable"]
    if not succeeds([PYTHON, "-m", "pip", "install", *options, project]):
        raise SystemExit(
            "satgui: the installation failed; pip's reason is above. Check the network and the free disk\n"
            "space (about 1 GB), then run this again. If no version of numba or PySide6 was found, they\n"
            "may not support this Python yet: delete .venv and use the Python release before it."
        )
    STAMP.write_text(f"{wanted} {extra}\n")


def has_pip() -> bool:
    """False too for an environment that was left half made, or whose Python has gone."""
    return succeeds([PYTHON, "-c", "import importlib.util as u, sys; sys.exit(not u.find_spec('pip'))"])


def create_environment() -> None:
    version = "{}.{}".format(*sys.version_info)
    if sys.version_info < OLDEST_PYTHON:
        oldest = "{}.{}".format(*OLDEST_PYTHON)
        newer = [name for name in (f"python3.{minor}" for minor in range(11, 20)) if shutil.which(name)]
        remedy = f"Run: {newer[0]} run.py" if newer else "Get one from https://www.python.org/downloads/"
        raise SystemExit(f"satgui needs Python {oldest} or newer, and this is {version}. {remedy}")
    if not all(map(importlib.util.find_spec, ("venv", "ensurepip"))):
        raise SystemExit(
            "satgui: this Python lacks its venv module. On Debian and Ubuntu, install it with:\n"
            f"  sudo apt-get install python{version}-venv"
        )
    if not succeeds([sys.executable, "-m", "venv", "--clear", VENV]):
        raise SystemExit(f"satgui: could not create {VENV}. Is the folder writable, and the disk not full?")


def succeeds(command: "list[str | Path]") -> bool:
    """Run a step of the set-up. Standard input and output are kept clean for satgui itself."""
    try:
        return subprocess.call(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0
    except OSError:
        return False


def hand_over(arguments: "list[str]") -> int:
    command = [str(PYTHON), *arguments]
    if not WINDOWS:
        os.execv(command[0], command)
    # Windows has no real exec. Ctrl-C reaches the child too, and is the child's to handle.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("satgui: the set-up was interrupted; run this again to finish it.")
